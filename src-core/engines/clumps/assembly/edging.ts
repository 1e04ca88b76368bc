// The loops that work along the borders of a mix. A point of a border is four floats: x, y and its two textures.

export { findEdges, findRim, findRuns, placePoints } from './parts/borders';
export { blurCreases, castShadows, enterBorders } from './parts/creases';
