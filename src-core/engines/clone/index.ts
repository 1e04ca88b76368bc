// The clone stamp, the healing brush and the patch, and how any copy is placed.
export { blendCopy } from './blend';
export { cloneInto, type CloneTask } from './clone';
export { placeCopy } from './place';
export { isWholeShift, piecesIn } from './placement';
