export { useAtlas } from './parts/atlas';
export { useCanvas, useWindow, lift, paste, survey } from './parts/canvas';
export { aim, scan, slide } from './parts/search';
export { drawRings, bestRing } from './parts/rings';
export { cut, gain } from './parts/cut';
