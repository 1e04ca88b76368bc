import { z } from 'zod';
import { field, rampField, sizeField } from '../fields';
import { defineOperation } from '../operation';

/** Without the dot. */
export const PATTERN_EXTENSIONS = ['rle', 'cells', 'lif', 'life', 'txt', 'gz'];
export const MAX_STEPS = 1_000_000;
export const MAX_FRAMES = 2000;
export const MAX_BRUSH = 64;
/** The defaults of an animation. */
export const DEFAULT_ANIMATION = { frames: 120, fps: 20 };

const step = z.int().min(0).max(MAX_STEPS);
const place = z.int().min(-1e9).max(1e9);

/** Each is made after `step` steps, along a path of cells. */
const strokes = z.array(
  z.strictObject({
    step,
    state: z.int().min(0).max(255),
    width: z.int().min(1).max(MAX_BRUSH),
    path: z.array(z.strictObject({ x: place, y: place })).min(1),
  }),
);

const whenRandom = { parameter: 'start', is: ['auto', 'random'] };

export const automatonCells = defineOperation({
  id: 'automaton.cells',
  title: 'Cellular automaton',
  summary: 'Cells that live and die by their neighbours: crystals, corals, mazes and spirals.',
  inputs: {},
  parameters: z.strictObject({
    rule: field(z.string().max(1000).optional(), {
      title: 'Rule',
      description: "In Golly's notation, such as B3/S23, 345/2/4 or W30, or a name such as Ulam, Snowflake or Voter.",
      whenUnset: "The pattern's, or Life",
      control: 'text',
    }),
    table: field(z.string().optional(), {
      title: 'Rule table',
      description: "A rule of any number of states, as one of Golly's .rule files.",
      control: 'document',
      extensions: ['rule', 'table'],
      read: async (text) => ((await import('../../generators/automata/rules/table')).parseTable(text), text),
    }),
    cells: field(z.string().optional(), {
      title: 'Pattern',
      description: 'The cells to start from, as an RLE, plain text or Life 1.05 or 1.06 file.',
      noFlag: true,
      control: 'document',
      extensions: PATTERN_EXTENSIONS,
      read: async (text) => ((await import('../../generators/automata/pattern-file')).parsePattern(text), text),
    }),
    steps: field(step.default(100), {
      title: 'Steps',
      description: 'How long the cells live and die before the picture is taken.',
      term: 'generations',
      logarithmic: true,
    }),
    size: field(sizeField.clone(), {
      title: 'Grid',
      description: 'The size of the grid, in cells.',
      whenUnset: "The rule's grid, or else as large as the pattern grows",
      unit: 'cells',
      control: 'size',
    }),
    edges: field(z.enum(['wrap', 'dead', 'open']).default('wrap'), {
      title: 'Edges',
      description:
        'Whether the edges join, so that the picture tiles, stop the cells, or let them live on out of sight.',
      term: 'torus, bounded plane, infinite plane',
      labels: { wrap: 'Wrap', dead: 'Walls', open: 'Open' },
    }),
    start: field(z.enum(['auto', 'cell', 'random', 'empty']).default('auto'), {
      title: 'Start',
      description:
        'The first cells, where no pattern is loaded. Auto takes one cell if that grows, or else random ones.',
      labels: { auto: 'Auto', cell: 'One cell', random: 'Random', empty: 'Empty' },
    }),
    density: field(z.number().min(0).max(1).optional(), {
      title: 'Density',
      description: 'The share of live cells in a random start.',
      whenUnset: 'Even',
      step: 0.001,
      onlyWhen: whenRandom,
    }),
    patch: field(z.int().min(1).max(2048).optional(), {
      title: 'Patch',
      description: 'The width of a random start in the middle of the grid.',
      whenUnset: 'All',
      unit: 'cells',
      logarithmic: true,
      onlyWhen: whenRandom,
    }),
    symmetry: field(z.enum(['none', 'mirror', 'kaleidoscope']).default('none'), {
      title: 'Symmetry',
      description: 'Mirrors a random start. Most rules then keep the symmetry for ever.',
      labels: { none: 'None', mirror: 'Mirror', kaleidoscope: 'Kaleidoscope' },
      onlyWhen: whenRandom,
    }),
    strokes: field(strokes.optional(), {
      title: 'Painting',
      description: 'Cells painted in the window, each stroke at the step at which it was made.',
      noFlag: true,
      control: 'strokes',
    }),
    colourBy: field(z.enum(['state', 'age', 'rings', 'trails']).default('state'), {
      title: 'Colour by',
      description: "What sets a cell's colour: its state, its age, when it was born, or how lately it lived.",
      labels: { state: 'State', age: 'Age', rings: 'Growth rings', trails: 'Trails' },
    }),
    span: field(z.int().min(1).max(10_000).optional(), {
      title: 'Colour span',
      description: 'How many steps the colours take to run their course.',
      whenUnset: 'Auto',
      unit: 'steps',
      logarithmic: true,
      onlyWhen: { parameter: 'colourBy', is: ['age', 'rings', 'trails'] },
    }),
    ramp: rampField('#ffffff', '#000000'),
    cellSize: field(z.int().min(1).max(64).optional(), {
      title: 'Cell size',
      description: 'The width of a cell in the picture. Auto is 1 for plain squares, and 8 for other shapes.',
      whenUnset: 'Auto',
      unit: 'px',
      logarithmic: true,
    }),
    shape: field(z.enum(['squares', 'dots', 'hexagons']).default('squares'), {
      title: 'Cell shape',
      description: 'Hexagons need a hexagonal rule. With one, dots lie in a honeycomb too.',
      labels: { squares: 'Squares', dots: 'Dots', hexagons: 'Hexagons' },
      advanced: true,
    }),
    gap: field(z.number().min(0).max(0.8).default(0), {
      title: 'Gap',
      description: 'The space between cells, as a share of their width.',
      advanced: true,
    }),
  }),
  async run(_inputs, settings, { seed, work }) {
    const { runAutomaton } = await import('../../generators/automata/run');
    const { picture, population, notices, auto } = runAutomaton(settings, seed, work);
    return { drawing: picture, notices, auto, figures: [{ id: 'population', title: 'Live cells', value: population }] };
  },
});
