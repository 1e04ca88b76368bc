export * from './parts/cuts';
export { findSpans, halveSpans, layOut } from './parts/grid';
export { coarsen, descend, invert, prolong, relax, restrict } from './parts/poisson';
export { addToSamples } from './parts/samples';
