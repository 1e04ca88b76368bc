// @inline-calls
export { addToMean, addToVariance, drawMean, energy, takeCheaper } from './parts/attempts';
export { measureUncertainty } from './parts/uncertainty';
export {
  copyPixels,
  lowerUnknownWeights,
  markInactivePatches,
  relaxUnknown,
  computeWeights,
} from './parts/hole-target';
export { addToBlocks, enlargeField, buildScreenedSystem, buildMembraneSystem } from './parts/lighting';
export { enlargeRow, growSquares, recordRow } from './parts/rows';
export { argmin, rateShifts } from './parts/shifts';
