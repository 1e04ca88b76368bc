import { graphNodes } from './nodes';

export default [graphNodes];
