// Corrections of a photo's perspective and lighting.
export { measureTones } from './measure';
export { evenOut } from './even';
export { rectify } from './rectify';
export { wrapOfEdges, type Edges } from './tiling';
