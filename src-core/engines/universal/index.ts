// Grow and Mix by universal simulation (Brown).
export { simulate } from './simulate';
