// Heights and a material's other maps, estimated from colour.
export { guidedFilter } from './filters';
export { BRIGHTNESS, findHeightSource, readPlane, readRow } from './heights';
export { completeMaterial } from './material';
export { bandPass, featureSize } from './structure';
export { findStones, jointCells, type LabelPlane, type Stones } from './stones';
