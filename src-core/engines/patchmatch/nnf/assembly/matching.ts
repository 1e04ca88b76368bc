export { inherit, priceRepeats, scatter, shiftCells } from './parts/cells';
export * from './parts/scene';
export { sweep } from './parts/search';
export { choose, vote } from './parts/vote';
