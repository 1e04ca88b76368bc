import { z } from 'zod';
import { field } from '../../fields';
import { choice, defineKind, number, ONE_INPUT } from './kind';

const term = 'point-wise nonlinearity';
const WIDE: [number, number] = [-1000, 1000];

export const CURVES = {
  curve: defineKind({
    title: 'Curve',
    description: 'Maps values from 0 to 1 through a curve that you draw.',
    term,
    ports: ONE_INPUT,
    settings: () => ({
      heights: field(
        z.array(z.number().min(0).max(1)).min(2).max(33).default([0, 0.05, 0.15, 0.3, 0.5, 0.7, 0.85, 0.95, 1]),
        {
          title: 'Curve',
          description: 'What comes out, at even steps from 0 to 1.',
          control: 'document',
        },
      ),
    }),
  }),
  threshold: defineKind({
    title: 'Threshold',
    description: 'Gives 1 from a level upwards, and 0 below it.',
    term,
    ports: ONE_INPUT,
    settings: () => ({
      level: number(0.5, WIDE, { title: 'Level', description: 'Raise it for less white.', usualRange: [0, 1] }),
      softness: number(0, [0, 1000], { title: 'Softness', description: 'The width of the rise.', usualRange: [0, 1] }),
    }),
  }),
  peak: defineKind({
    title: 'Peak',
    description: 'Gives 1 at one value, and falls to 0 on both sides. It picks a count of neighbours, or a contour.',
    term: 'Kronecker delta, or with a width over 1 a fuzzy delta',
    ports: ONE_INPUT,
    settings: () => ({
      centre: number(0.5, WIDE, { title: 'Centre', description: 'The value that gives 1.', usualRange: [0, 8] }),
      width: number(0.25, [0.001, 1000], {
        title: 'Width',
        description: 'How far from the centre it reaches 0.',
        usualRange: [0.01, 4],
      }),
    }),
  }),
  repeat: defineKind({
    title: 'Bands',
    description: 'Runs from 0 to 1 again and again as the input rises.',
    term: 'the saw is the remainder of a division',
    ports: ONE_INPUT,
    settings: () => ({
      form: choice({ wave: 'Wave', saw: 'Saw' }, { title: 'Form', description: 'A wave falls gently, a saw at once.' }),
      count: number(4, [0, 1000], { title: 'Bands', description: 'How many between 0 and 1.', usualRange: [0, 32] }),
      phase: number(0, [0, 1], { title: 'Shift', description: 'Moves the bands along.' }),
    }),
  }),
  scale: defineKind({
    title: 'Scale',
    description: 'Multiplies by one number and adds another.',
    ports: ONE_INPUT,
    settings: () => ({
      gain: number(1, [-1e6, 1e6], { title: 'Multiply by', description: 'Sets the contrast.', usualRange: [-4, 4] }),
      offset: number(0, WIDE, { title: 'Then add', description: 'Sets the brightness.', usualRange: [-2, 2] }),
    }),
  }),
  levels: defineKind({
    title: 'Auto levels',
    description: 'Spreads the values from 0 to 1.',
    ports: ONE_INPUT,
    settings: () => ({
      spread: choice(
        { range: 'Stretch', even: 'Equalise' },
        { title: 'Spread', description: 'Equalising makes every tone as common as any other.' },
      ),
    }),
  }),
};
