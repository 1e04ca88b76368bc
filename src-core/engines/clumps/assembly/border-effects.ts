// Traces the borders of a label map as points (see layout.ts), and turns those into feathering and contact shadows.

export { findEdges, findFeather, findRuns, placePoints } from './parts/borders';
export { blurShadowGrid, occludeRow, splatBorders } from './parts/shadows';
