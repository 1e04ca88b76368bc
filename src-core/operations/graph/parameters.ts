import { z } from 'zod';
import { field, rampField, sizeField, tileField, type ParameterMeta } from '../fields';
import { graphSchema, nodeIdSchema } from './document';

const CLOUDS = {
  nodes: [
    { id: 'noise', kind: 'noise' },
    { id: 'spectrum', kind: 'spectrum', inputs: { input: 'noise' } },
    { id: 'result', kind: 'result', inputs: { input: 'spectrum' } },
  ],
};

const place = z.number().min(-1e6).max(1e6);

export const graphParameters = z.strictObject({
  graph: field(graphSchema.prefault(CLOUDS), {
    title: 'Graph',
    description: 'The nodes, their wires and settings, and which settings show as sliders.',
    noFlag: true,
    control: 'document',
  }),
  layout: field(z.array(z.strictObject({ node: nodeIdSchema, x: place, y: place })).default([]), {
    title: 'Layout',
    description: 'Where the nodes lie in the editor. It changes no pixel.',
    noFlag: true,
    control: 'document',
  }),
  steps: field(z.int().min(0).max(10_000).optional(), {
    title: 'Steps',
    description: 'How many times the signal goes round its loops.',
    term: 'iterations',
    whenUnset: 'One for each row of cells',
    logarithmic: true,
  }),
  ramp: rampField('#000000', '#ffffff'),
  size: field(sizeField, {
    ...(sizeField.meta() as unknown as ParameterMeta),
    // Nodes have a Size too, and their sliders show in the same panel.
    title: 'Picture size',
    whenUnset: 'As the first picture, or 512x512',
  }),
  cellSize: field(z.int().min(1).max(32).default(1), {
    title: 'Cell size',
    description: 'Enlarges the pattern. The graph then works on fewer cells, which is quicker.',
    unit: 'px',
    logarithmic: true,
  }),
  tile: tileField,
});

export type GraphParameters = z.output<typeof graphParameters>;
