// Grow and Tile by graph-cut quilting.
export { growPatches } from './grow';
export { tilePhoto } from './tile';
