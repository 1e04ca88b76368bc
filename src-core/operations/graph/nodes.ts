import { defineOperation } from '../operation';
import { MAX_PICTURES } from './kinds/sources';
import { graphParameters } from './parameters';

export const graphNodes = defineOperation({
  id: 'graph.nodes',
  title: 'Signal graph',
  summary: 'Passes noise or pictures through filters, curves and loops.',
  inputs: {
    pictures: {
      kind: 'pictures',
      min: 0,
      max: MAX_PICTURES,
      title: 'Pictures',
      description: 'What the Picture nodes read, counted from 1.',
    },
  },
  parameters: graphParameters,
  cosmetic: ['layout'],
  withoutColours({ ramp, graph, ...others }) {
    if (ramp.every(({ colour }) => /^#(..)\1\1$/.test(colour))) return undefined;
    const nodes = graph.nodes.map((node) =>
      node.kind === 'result' ? { ...node, settings: { ...node.settings, relief: 0 } } : node,
    );
    return { ...others, graph: { ...graph, nodes }, ramp: graphParameters.shape.ramp.parse(undefined) };
  },
  async run({ pictures }, parameters, context) {
    const { drawGraph } = await import('./draw');
    return drawGraph(pictures, parameters, context);
  },
});
