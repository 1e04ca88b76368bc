// @inline-calls
export { addAlignment, correlateShifts, pickSamples, readDetail } from './parts/align';
export { drawClaims } from './parts/claims';
export { findSeeds, markVisited, traceEdge } from './parts/edges';
export { coverage, detail, height, measureDetail, pixels, width } from './parts/level';
export {
  compareFills,
  extendFill,
  finishErrors,
  markUnrepeated,
  measureRepetition,
  startFill,
  sumLines,
  takeBetter,
} from './parts/orbits';
export { classifyColumns, compareColumns, measureStrip, noteTube, readStrip, resolveNotes } from './parts/tubes';
