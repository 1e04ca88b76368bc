// Mix by thresholding a priority field for each texture.
export { mixPatches } from './mix';
