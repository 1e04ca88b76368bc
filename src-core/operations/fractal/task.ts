import { z } from 'zod';
import { MAX_TREE_DEPTH, MAX_TEXT_LENGTH, MAX_ZOOM_LENGTH } from '../../generators/fractal/limits';
import type { Work } from '../../runtime/work';
import { field, rampField, sizeField } from '../fields';
import type { Figure, Outcome } from '../operation';

export const fractalParameters = z.strictObject({
  text: field(z.string().max(MAX_TEXT_LENGTH).default('expression\nbase 2\ncolour 1: [012]*\n'), {
    title: 'Rules',
    description: 'The pattern, as an expression, an automaton, tiles or an L-system.',
    control: 'text',
  }),
  depth: field(z.int().min(0).max(MAX_TREE_DEPTH).optional(), {
    title: 'Depth',
    description: 'How many times each square is divided. Raise it for finer detail.',
    term: 'The length k of an address, or the generation of an L-system',
    whenUnset: 'Auto',
  }),
  shading: field(z.number().min(0).max(1).default(0), {
    title: 'Shading',
    description: 'Lets the coarser depths show through. In an L-system without a base, it shades along the path.',
    step: 0.01,
  }),
  mirror: field(z.boolean().default(false), {
    title: 'Kaleidoscope',
    description: 'Reflects the pattern four ways about its bottom left corner, so that it tiles.',
  }),
  ramp: rampField('#ffffff', '#000000'),
  size: field(sizeField, {
    title: 'Size',
    description: 'The size of the result. Detail finer than a pixel blends.',
    whenUnset: 'A pixel a cell',
    unit: 'px',
    control: 'size',
  }),
  zoom: field(z.string().max(MAX_ZOOM_LENGTH).default(''), {
    title: 'Zoom address',
    description: 'The square to show, a digit for each step in. 0 is bottom left, and digits run up each column.',
    term: 'The left quotient by this word',
    whenUnset: 'The whole',
    control: 'text',
    advanced: true,
  }),
});

export type FractalParameters = z.output<typeof fractalParameters>;

export async function runFractal({ text, ...view }: FractalParameters, work: Work, seed?: number): Promise<Outcome> {
  const [{ parseFractal }, { drawFractal }] = await Promise.all([
    import('../../generators/fractal/text/parse'),
    import('../../generators/fractal/draw'),
  ]);
  const description = parseFractal(text);
  const { raster, treeDepth, states } = drawFractal(description, { ...view, seed }, work);
  const figures: Figure[] = [{ id: 'depth', title: 'Depth', value: treeDepth }];
  if (states !== undefined) figures.push({ id: 'states', title: 'States', value: states });

  const symbols = description.kind === 'tiles' ? description.tiles.map(({ symbol }) => symbol) : [];
  const notices: string[] = [];
  if (seed !== undefined && new Set(symbols).size === symbols.length) {
    notices.push(
      'There is nothing to choose, so every seed draws the same. Use tiles, and give a symbol more than one.',
    );
  }
  const { samples, channels } = raster;
  if (view.zoom && samples.every((sample, i) => sample === samples[i % channels])) {
    notices.push('This square is one flat colour. Zoom out, and try another.');
  }
  return { drawing: raster, figures, notices };
}
