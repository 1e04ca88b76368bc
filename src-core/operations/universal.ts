import { z } from 'zod';
import { isNormalMap } from '../image/picture';
import type { Collage } from '../image/source-map';
import { LONGEST_PHRASE, type SimulationOptions } from '../engines/universal/settings';
import type { SimulationTask } from '../engines/universal/simulate';
import type { Work } from '../runtime/work';
import { field, tileField } from './fields';
import { wrapOf } from './grow/task';
import type { Figure, Outcome } from './operation';

/** The parameters of Brown's universal simulation, for growing and for mixing. */
export const universalFields = {
  tile: tileField,
  freedom: field(z.number().min(0).max(1).default(0.25), {
    title: 'Freedom',
    description: 'Low keeps large pieces of the texture whole. High shuffles it into fine grain.',
    term: 'trade-off between similarity and entropy',
    ends: ['Faithful', 'Free'],
    step: 0.01,
  }),
  layout: field(z.enum(['pieces', 'directions', 'scan']).default('pieces'), {
    title: 'Layout',
    description:
      'Whole pieces and overlapping pieces keep the direction of the grain. Along the scan, pieces are turned and ' +
      'folded, and every pixel is used as often as any other.',
    term: 'reverse scan; overlapping pieces are the modified Hilbert scan of section 5.4',
    labels: { pieces: 'Whole pieces', directions: 'Overlapping pieces', scan: 'Along the scan' },
    advanced: true,
  }),
  raggedness: field(z.number().min(0).max(1).default(0.7), {
    title: 'Edges',
    description: 'How far the borders of the pieces wander from straight lines.',
    ends: ['Straight', 'Ragged'],
    step: 0.01,
    onlyWhen: { parameter: 'layout', is: ['pieces'] },
    advanced: true,
  }),
  align: field(z.boolean().default(true), {
    title: 'Line up pieces',
    description: 'Slides each piece a little, so that lines such as mortar carry on from its neighbours.',
    onlyWhen: { parameter: 'layout', is: ['pieces'] },
    advanced: true,
  }),
  smooth: field(z.boolean().default(true), {
    title: 'Smooth joins',
    description: 'Hides the joins between pieces. Without it, every pixel is an exact copy.',
    term: 'wavelet smoothing with a steerable pyramid',
    advanced: true,
  }),
  evenTone: field(z.boolean().default(true), {
    title: 'Even out tone',
    description: 'Lets light and dark pieces of one texture fade into each other, so that they make no patchwork.',
    onlyWhen: { parameter: 'smooth', is: [true] },
    advanced: true,
  }),
  scan: field(z.enum(['hilbert', 'peano', 'sierpinski', 'raster', 'boustrophedon']).default('hilbert'), {
    title: 'Scan',
    description: 'The path that cuts the pieces: into blocks, triangles or thin rows.',
    term: 'plane-filling curve',
    labels: {
      hilbert: 'Hilbert (blocks)',
      peano: 'Peano (upright blocks)',
      sierpinski: 'Sierpinski (triangles)',
      raster: 'Rows',
      boustrophedon: 'Rows, back and forth',
    },
    advanced: true,
  }),
  quantizer: field(z.enum(['adaptive', 'falling', 'fixed', 'levels', 'none']).default('adaptive'), {
    title: 'Matching',
    description: 'When two runs of pixels count as alike. The looser the match, the larger the pieces.',
    term: 'quantization',
    labels: {
      adaptive: 'To suit the piece size',
      falling: 'Tolerance, stricter along a piece',
      fixed: 'Fixed tolerance',
      levels: 'Fewer grey levels',
      none: 'Exact',
    },
    advanced: true,
  }),
  tolerance: field(z.number().min(0).max(255).default(24), {
    title: 'Tolerance',
    description: 'How far brightness may differ in a match. Raise it for larger pieces.',
    term: 'quantization threshold',
    unit: 'levels',
    step: 1,
    onlyWhen: { parameter: 'quantizer', is: ['falling', 'fixed', 'levels'] },
    advanced: true,
  }),
  phraseLength: field(z.int().min(1).max(LONGEST_PHRASE).optional(), {
    title: 'Piece size',
    description: 'The mean area of a piece.',
    term: 'target phrase length',
    unit: 'px',
    whenUnset: 'By freedom',
    logarithmic: true,
    advanced: true,
  }),
  vectorSize: field(z.int().min(1).max(65_536).optional(), {
    title: 'Smallest piece',
    description: 'The area that always stays together. At 1, single pixels are matched.',
    term: 'vector size',
    unit: 'px',
    whenUnset: 'By piece size',
    logarithmic: true,
    advanced: true,
  }),
  predictor: field(z.boolean().default(true), {
    title: 'Match detail',
    description: 'Compares the changes from pixel to pixel, whatever the brightness.',
    term: 'previous-pixel predictor',
    advanced: true,
  }),
  context: field(z.boolean().default(true), {
    title: 'Follow on',
    description: 'Prefers a next piece that starts as the texture went on after a similar one.',
    term: 'side information in a back-reference tree',
    advanced: true,
  }),
  contextDepth: field(z.int().min(1).max(64).optional(), {
    title: 'Follow-on length',
    description: 'How much of the end of a piece decides on the next, counted in smallest pieces.',
    term: 'm and c',
    whenUnset: 'By piece size',
    onlyWhen: { parameter: 'context', is: [true] },
    advanced: true,
  }),
};

export async function runUniversal(
  task: SimulationTask,
  { tile, ...options }: Omit<SimulationOptions, 'wrap'> & { tile: z.output<typeof tileField> },
  work: Work,
): Promise<Outcome & { drawing: Collage; figures: Figure[]; notices: string[] }> {
  const { simulate } = await import('../engines/universal');
  const { collage, entropy, exact, phraseLength, settings } = await simulate(
    task,
    { ...options, wrap: wrapOf(tile) },
    work,
  );
  const [{ role, maps = {} }] = task.textures;
  const foldsNormals = options.layout === 'scan' && [role, ...Object.keys(maps)].some(isNormalMap);
  return {
    drawing: collage,
    auto: { vectorSize: settings.vectorSize, contextDepth: settings.contextDepth },
    figures: [
      { id: 'entropy', title: 'Entropy', value: entropy, unit: 'bits', upperBound: !exact },
      { id: 'phraseLength', title: 'Mean piece size', value: phraseLength, unit: 'px' },
    ],
    notices: foldsNormals ? ['This layout folds the pieces, and the normal map cannot follow. Choose another.'] : [],
  };
}
