// @inline-calls
export { upsampleNnf, updateReusePenalty, initNnfFrom, initRandomNnf, initShiftedNnf } from './parts/initialise';
export * from './parts/uniforms';
export { patchMatchPass } from './parts/search';
export { selectSources, vote } from './parts/vote';
