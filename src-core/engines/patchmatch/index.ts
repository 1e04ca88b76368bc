// Heal by multi-scale PatchMatch.
export type { Findings } from './findings';
export { heal, type Settings } from './heal';
