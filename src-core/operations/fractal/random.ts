import { defineOperation } from '../operation';
import { fractalParameters, runFractal } from './task';

export const fractalRandom = defineOperation({
  id: 'fractal.random',
  title: 'Random',
  summary: 'Where a symbol has several tiles, each square takes one of them by chance.',
  inputs: {},
  parameters: fractalParameters,
  run: (_inputs, parameters, { seed, work }) => runFractal(parameters, work, seed),
});
