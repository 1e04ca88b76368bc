// A plane is 32-bit floats, row by row, with room after it: a loop may write up to 16 values past a row or a plane.

export * from './parts/pointwise';
export * from './parts/random';
export * from './parts/convolution';
export * from './parts/rank-filters';
export * from './parts/strips';
export { forward, backward } from '../../../numeric/fft/assembly/butterflies';
