// The SIMD loops of the signal units. ../layout.ts describes their data.

export * from './parts/pointwise';
export * from './parts/random';
export * from './parts/convolution';
export * from './parts/rank-filters';
export * from './parts/strips';
export { forward, backward } from '../../../numeric/fft/assembly/butterflies';
