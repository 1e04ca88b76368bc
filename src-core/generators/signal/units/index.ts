export * from './curves';
export * from './joins';
export * from './linear';
export * from './rank';
export * from './sources';
export * from './spectral';
