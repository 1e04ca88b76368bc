// The inner loops of placing one patch. ../quilt-patch.kernel.ts shows the order in which they run.
export { setAtlas } from './parts/atlas';
export { setSeamLumaWeight, sumSeamCosts } from './parts/seam-cost';
export { setCanvas, loadWindow, pastePatch } from './parts/canvas';
export { PROBE_BYTES, setProbes, scanRow, refineOrigin } from './parts/search';
export { SEAM_ESTIMATE_BYTES, prepareSeamEstimate, estimateSeamCost } from './parts/seam-estimate';
export { GRAPH_BYTES_PER_PIXEL, graphCut, seamCostSaved } from './parts/graph-cut';
