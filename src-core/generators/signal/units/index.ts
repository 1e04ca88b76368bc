export * from './curves';
export * from './figures';
export * from './joins';
export * from './linear';
export * from './rank';
export * from './sources';
export * from './spectral';
