// Corrections of a photo's perspective, lighting and colour.
export { adjust } from './adjust';
export { measureTones } from './measure';
export { evenOut } from './even';
export { rectify } from './rectify';
export { wrapOfEdges, type Edges } from './tiling';
