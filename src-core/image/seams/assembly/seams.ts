export * from './parts/cuts';
export * from './parts/samples';
