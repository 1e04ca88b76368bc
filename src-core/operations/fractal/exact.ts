import { defineOperation } from '../operation';
import { fractalParameters, runFractal } from './task';

export const fractalExact = defineOperation({
  id: 'fractal.exact',
  title: 'Exact',
  summary: 'Draws the rules as they stand. Where a symbol has several tiles, they lie over each other.',
  inputs: {},
  ignoresSeed: true,
  parameters: fractalParameters,
  run: (_inputs, parameters, { work }) => runFractal(parameters, work),
});
