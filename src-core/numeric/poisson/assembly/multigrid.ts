export * from './parts/solver';
export { findSpans, halveSpans, packRows } from './parts/span-grid';
