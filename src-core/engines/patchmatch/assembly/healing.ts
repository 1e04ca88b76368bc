export { addToMean, addToVariance, drawMean, energy, takeCheaper } from './parts/attempts';
export { measureDoubt } from './parts/doubt';
export { copyPixels, ignoreOpen, restIdleCells, weigh } from './parts/hole-canvas';
export { addToBlocks, enlargeField, writeFollowing, writeSurface } from './parts/lighting';
export { enlargeRow, growSquares, recordRow } from './parts/rows';
export { cheapest, rate } from './parts/shifts';
