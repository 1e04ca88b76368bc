// Mixes textures in given shares, by the argmax of a priority field for each. mix.ts outlines the method.
export { mixClumps, type Mixture } from './mix';
export { growLayers, tintedPictures, type Layer, type LayersPlan, type LayerTraits, type Treatment } from './layers';
export type { MixPlan } from './plan';
export { clumpNoise } from './noise';
export { takePadded } from './upsample';
export { changeOfPose, LiveLayer } from './live-layer';
export type { LiveDrawing } from './live';
export { isNeutral, tinted } from './tint';
