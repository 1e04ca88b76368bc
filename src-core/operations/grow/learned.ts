import { z } from 'zod';
import type { FitOptions } from '../../engines/learned/learn';
import { DIRECTIONS, MAX_CELL_SIZE, MAX_COLOURS, MAX_EXTENT, RULE_EXTENSIONS } from '../../engines/learned/rule';
import { tidyRule } from '../../engines/learned/rule-text';
import { UsageError } from '../../runtime/errors';
import { field, resultSize, tileField } from '../fields';
import { defineOperation, type Figure } from '../operation';
import { chosenSamples, growFields, growInputs, wrapOf } from './task';

const SIZE_WITHOUT_SAMPLE = { width: 512, height: 512 };

/** How a rule is learned. `mottle learn` takes these too. */
export const learningFields = {
  colours: field(z.int().min(2).max(MAX_COLOURS).optional(), {
    title: 'Colours',
    description: 'How many colours the sample is reduced to. Fewer give bolder shapes.',
    term: 'states of a cell; the paper has two',
    whenUnset: 'Auto',
  }),
  cellSize: field(z.int().min(1).max(MAX_CELL_SIZE).optional(), {
    title: 'Cell size',
    description: 'The side of one cell. Larger cells catch larger shapes, and lose the fine ones.',
    whenUnset: 'Auto',
    unit: 'px',
    logarithmic: true,
  }),
  threshold: field(z.number().min(0).max(1).optional(), {
    title: 'Threshold',
    description: 'Parts the sample into two colours, with the light one above this brightness.',
    whenUnset: 'Auto',
    step: 0.01,
    advanced: true,
  }),
  rows: field(z.int().min(1).max(MAX_EXTENT).optional(), {
    title: 'Rows seen',
    description: 'How many earlier rows decide a cell.',
    term: 'h',
    whenUnset: 'Auto',
    advanced: true,
  }),
  radius: field(z.int().min(1).max(MAX_EXTENT).optional(), {
    title: 'Side reach',
    description: 'How many cells to each side decide a cell.',
    term: 'k',
    whenUnset: 'Auto',
    advanced: true,
  }),
  direction: field(z.enum(['auto', ...DIRECTIONS]).default('auto'), {
    title: 'Grows',
    description: 'The way in which rows follow each other. Auto takes the one that explains the sample best.',
    term: 'rotation of the pattern',
    labels: { auto: 'Auto', down: 'Down', right: 'Right', up: 'Up', left: 'Left' },
    advanced: true,
  }),
  model: field(z.enum(['auto', 'table', 'tree']).default('auto'), {
    title: 'Kind of rule',
    description: 'A table lists every neighbourhood. A tree looks only at the cells that matter, so it sees further.',
    term: 'local map; the paper has the table',
    labels: { auto: 'Auto', table: 'Table', tree: 'Tree' },
    advanced: true,
  }),
  criterion: field(z.enum(['adaptive', 'printed']).default('adaptive'), {
    title: 'Score',
    description: "How the sizes are compared. The paper's printed formula tends to the largest size on noisy samples.",
    term: 'minimum description length: the Krichevsky-Trofimov code, or formula 4.2',
    labels: { adaptive: 'Adaptive code', printed: 'As printed' },
    advanced: true,
  }),
} satisfies Partial<Record<keyof FitOptions, z.ZodType>>;

export const growLearned = defineOperation({
  id: 'grow.learned',
  title: 'Learned rule',
  summary: 'Learns a rule that draws the sample row by row, which suits pixel art, weaves and two-tone patterns.',
  inputs: { samples: { ...growInputs.samples, min: 0 } },
  parameters: z.strictObject({
    ...growFields,
    tile: tileField,
    look: field(z.enum(['auto', 'flat', 'texture']).default('auto'), {
      title: 'Look',
      description:
        "Each cell is one flat colour, or the pattern is dressed in the sample's own pixels. Auto dresses photos.",
      labels: { auto: 'Auto', flat: 'Flat colour', texture: 'Texture' },
    }),
    realism: field(z.number().min(0).max(1).default(0.75), {
      title: 'Realism',
      description: 'For the texture look. Low follows the rule cell by cell. High keeps stones and leaves whole.',
      ends: ['Rule', 'Sample'],
      step: 0.05,
      onlyWhen: { parameter: 'look', is: ['auto', 'texture'] },
    }),
    ...learningFields,
    start: field(z.enum(['settled', 'sample', 'random']).default('settled'), {
      title: 'First rows',
      description: "The sample's first rows, random ones, or what the rule has made of the sample's after a while.",
      term: 'initial states',
      labels: { settled: 'Settled', sample: 'Copied', random: 'Random' },
      advanced: true,
    }),
    rule: field(z.string().optional(), {
      title: 'Rule',
      description: 'A saved rule to grow by, in place of learning one. It needs no sample.',
      whenUnset: 'Learned from the sample',
      control: 'document',
      extensions: RULE_EXTENSIONS,
      read: tidyRule,
    }),
  }),
  async run({ samples }, { size, region, tile, look, realism, start, rule: saved, ...options }, { seed, work }) {
    if (samples.length === 0 && saved === undefined) {
      throw new UsageError('There is nothing to grow from. Give a sample, or a saved rule.');
    }
    const { growByRule } = await import('../../engines/learned');
    const task = {
      sources: samples.length > 0 ? chosenSamples(samples, region) : [],
      size: resultSize(size, samples[0] ?? SIZE_WITHOUT_SAMPLE),
      wrap: wrapOf(tile),
      look,
      realism,
      start,
      seed,
    };
    const { drawing, rule, bits, notices } = await growByRule(task, options, saved, work);
    const figures: Figure[] = [
      { id: 'rows', title: 'Rows seen', value: rule.rows },
      { id: 'radius', title: 'Side reach', value: rule.radius },
      { id: 'colours', title: 'Colours', value: rule.palette.length },
      { id: 'cellSize', title: 'Cell size', value: rule.cellSize, unit: 'px' },
    ];
    if (bits !== undefined) figures.push({ id: 'bits', title: 'Description length', value: bits, unit: 'bits/cell' });
    return { drawing, figures, notices };
  },
});
