import { z } from 'zod';
import { parseLogic } from '../../../generators/signal/logic';
import { messageOf } from '../../../runtime/errors';
import { field } from '../../fields';
import { choice, defineKind, number, ONE_INPUT, toggle, whole } from './kind';

export const MAX_KERNEL_SIDE = 15;
export const MAX_WEIGHT = 1000;

const isOdd = (list: unknown[]) => list.length % 2 === 1;

const weights = () =>
  z
    .array(z.array(z.number().min(-MAX_WEIGHT).max(MAX_WEIGHT)).max(MAX_KERNEL_SIDE))
    .max(MAX_KERNEL_SIDE)
    .refine(
      (rows) => isOdd(rows) && isOdd(rows[0]) && rows.every(({ length }) => length === rows[0].length),
      'It needs an odd number of rows, all of one odd length.',
    );

const rule = () =>
  z
    .string()
    .max(2000, { abort: true })
    .superRefine((text, context) => {
      try {
        parseLogic(text);
      } catch (error) {
        context.addIssue(messageOf(error));
      }
    });

const window = () => ({
  radius: whole(2, [1, 24], { title: 'Radius', description: 'How far the window reaches, in cells.' }),
  window: choice(
    { disc: 'Disc', square: 'Square', diamond: 'Diamond' },
    { title: 'Window', description: 'The outline of the cells that count.' },
  ),
});

export const FILTERS = {
  spectrum: defineKind({
    title: 'Spectrum',
    description: 'Keeps some sizes and directions of detail, which turns noise into clouds, ripples or fibres.',
    term: 'linear filter, given by its frequency response',
    ports: ONE_INPUT,
    settings: () => ({
      profile: choice(
        { clouds: 'Clouds', blobs: 'Soft blobs', disc: 'Crisp blobs', ring: 'Ripples', waves: 'Waves' },
        { title: 'Look', description: 'Which frequencies pass.', term: '1/f, Gaussian, disc, ring, pair of peaks' },
      ),
      size: number(64, [2, 8192], {
        title: 'Size',
        description: 'The size of the features, in cells.',
        step: 0.5,
        logarithmic: true,
      }),
      slope: number(1.5, [0, 4], {
        title: 'Smoothness',
        description: 'How quickly finer detail fades.',
        term: 'the power of 1/f',
        onlyWhen: { parameter: 'profile', is: ['clouds'] },
      }),
      spread: number(0.2, [0.01, 2], {
        title: 'Disorder',
        description: 'How far the spacing strays.',
        term: 'bandwidth',
        onlyWhen: { parameter: 'profile', is: ['ring', 'waves'] },
      }),
      stretch: number(1, [0.1, 100], { title: 'Stretch', description: 'Draws the features out.', logarithmic: true }),
      angle: number(0, [-180, 180], { title: 'Angle', description: 'The way the grain runs.', unit: '°', step: 1 }),
      contrast: number(0.5, [0, 4], { title: 'Contrast', description: 'At 1, noise keeps its strength.' }),
    }),
  }),
  kernel: defineKind({
    title: 'Kernel',
    description: 'Adds up each cell and its neighbours, each with a weight.',
    term: 'linear filter, given by its impulse response',
    ports: ONE_INPUT,
    settings: () => ({
      weights: field(
        weights().default([
          [1, 1, 1],
          [1, 0, 1],
          [1, 1, 1],
        ]),
        {
          title: 'Weights',
          description: 'The middle one is for the cell itself.',
          control: 'document',
        },
      ),
      average: toggle(false, { title: 'Average', description: 'Divides by the sum of the sizes of the weights.' }),
    }),
  }),
  blur: defineKind({
    title: 'Blur',
    description: 'Softens the signal.',
    term: 'Gaussian linear filter',
    ports: ONE_INPUT,
    settings: () => ({
      radius: number(2, [0, 64], { title: 'Radius', description: 'In cells.', step: 0.1, logarithmic: true }),
      direction: choice(
        { both: 'Both ways', across: 'Across', down: 'Down' },
        { title: 'Direction', description: 'One direction alone makes streaks.' },
      ),
    }),
  }),
  stamp: defineKind({
    title: 'Stamp',
    description: 'Puts a copy of the brush on every cell, as strong as that cell.',
    term: 'linear filter, whose impulse response is another signal',
    ports: { input: 'Places', brush: 'Brush' },
    settings: () => ({}),
  }),
  mean: defineKind({
    title: 'Mean',
    description: 'Gives every cell the average of the whole picture.',
    term: 'the global sum, over the number of cells',
    ports: ONE_INPUT,
    settings: () => ({}),
  }),
  rank: defineKind({
    title: 'Rank',
    description: 'Takes the lowest, the middle or the highest value nearby, to shrink, smooth or swell shapes.',
    term: 'rank filter',
    ports: ONE_INPUT,
    settings: () => ({
      rank: number(0.5, [0, 1], { title: 'Rank', description: 'The middle is the median.', ends: ['Low', 'High'] }),
      ...window(),
    }),
  }),
  mode: defineKind({
    title: 'Majority',
    description: 'Takes the most common tone nearby. A reach under 1 shrinks the window, cell by cell.',
    term: 'the rank filter MODE',
    ports: { input: 'Input', reach: 'Reach' },
    settings: () => ({
      ...window(),
      levels: whole(32, [2, 256], { title: 'Tones', description: 'How many compete.', logarithmic: true }),
    }),
  }),
  logic: defineKind({
    title: 'Logic',
    description: 'Turns a cell on where a rule holds. Cells of 0.5 or more count as on.',
    term: 'logical filter',
    ports: ONE_INPUT,
    settings: () => ({
      rule: field(rule().default('c and count < 8'), {
        title: 'Rule',
        description:
          'c is the cell, n, ne, e and so on are its neighbours, and count is how many of those are on. ' +
          'Join them with and, or, xor, not and brackets.',
        control: 'text',
      }),
    }),
  }),
};
