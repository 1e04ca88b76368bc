// The clone stamp and the healing brush.
export { cloneInto } from './clone';
