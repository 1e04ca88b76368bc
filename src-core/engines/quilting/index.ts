// Grow and Tile by graph-cut quilting. The top of grow.ts says how the method proceeds.
export { growPatches } from './grow';
export { tilePhoto } from './tile';
