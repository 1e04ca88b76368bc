// Heal by a voter model (Sprott).
export { healByVoting } from './heal';
