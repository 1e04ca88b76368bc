// Heal by multi-scale PatchMatch.
export { heal } from './heal';
