// Grow by a fitted stochastic automaton (Craiu and Lee).
export { growByRule } from './grow';
