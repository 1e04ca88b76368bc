// Heights and a material's other maps, estimated from colour.
export { softBlur, withoutGrain } from './filters';
export { BRIGHTNESS, heightsOf, readPlane } from './heights';
export { completeMaterial } from './material';
export { detailOf, featureSize } from './structure';
