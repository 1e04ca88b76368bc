// @inline-calls
export { alignPiece, sampleOutline, weighSamples } from './parts/align';
export { weighBlocks } from './parts/blocks';
export { measureContext } from './parts/context';
export { addLostEdges, addNovelty, measureUnary } from './parts/costs';
export { expand, GRAPH_BYTES_PER_CELL } from './parts/expansion';
export { computeFeatures, measureMasking, repeatEdges } from './parts/features';
export {
  blockColumns,
  blockRows,
  cellCount,
  cells,
  certainty,
  classifyCells,
  columns,
  fill,
  height,
  holeCount,
  isValid,
  left,
  listCells,
  pieceCount,
  rows,
  samples,
  slots,
  source,
  top,
  usable,
  width,
} from './parts/grid';
export { claimPieces, readOrigins, releasePieces, writeMatches } from './parts/handover';
export { addOwnSeams } from './parts/own-seams';
export { drawPiece, sampleFill, sampleHole, sampleRing } from './parts/sampling';
export { bestInTile, finishRating, rateShifts, rateTiles, splitPlanes } from './parts/search';
