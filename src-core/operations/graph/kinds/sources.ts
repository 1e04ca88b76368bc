import { choice, defineKind, number, toggle, whole } from './kind';

export const MAX_PICTURES = 8;

const fresh = () =>
  toggle(false, { title: 'New at each step', description: 'Draws again at every step of a loop, and not just once.' });

const face = () => ({
  joint: number(0.1, [0, 1], { title: 'Joint', description: "Its width, against a piece's height." }),
  bevel: number(0.1, [0, 1], { title: 'Bevel', description: 'The width of the slope from a joint up to a face.' }),
  variety: number(0.4, [0, 1], { title: 'Variety', description: 'How much the pieces differ in tone.' }),
});

export const SOURCES = {
  noise: defineKind({
    title: 'Noise',
    description: 'A random value from 0 to 1 in every cell.',
    term: 'primary random number generator',
    ports: {},
    random: true,
    settings: () => ({ fresh: fresh() }),
  }),
  chance: defineKind({
    title: 'Chance',
    description: 'Turns cells on at random. A weight multiplies the chance, cell by cell.',
    term: '2Drandb(P)',
    ports: { weight: 'Weight' },
    random: true,
    settings: () => ({
      chance: number(0.5, [0, 1], { title: 'Chance', description: 'The share of cells that are on.', step: 0.001 }),
      fresh: fresh(),
    }),
  }),
  shape: defineKind({
    title: 'Shape',
    description: 'A plain figure: a seed to grow from, a brush to stamp, a border or a gradient.',
    ports: {},
    settings: () => ({
      form: choice(
        {
          disc: 'Disc',
          dome: 'Dome',
          cone: 'Cone',
          ring: 'Ring',
          border: 'Border',
          top: 'Top rows',
          across: 'Gradient across',
          down: 'Gradient down',
        },
        { title: 'Form', description: 'Round forms lie in the middle.' },
      ),
      size: number(24, [1, 4096], {
        title: 'Size',
        description: 'The radius or the thickness, in cells.',
        step: 0.5,
        logarithmic: true,
        onlyWhen: { parameter: 'form', is: ['disc', 'dome', 'cone', 'ring', 'border', 'top'] },
      }),
    }),
  }),
  bricks: defineKind({
    title: 'Bricks',
    description: 'Courses of light bricks or tiles between black joints.',
    ports: {},
    random: true,
    settings: () => ({
      columns: whole(4, [1, 256], { title: 'Across', description: 'The bricks in a course.', logarithmic: true }),
      rows: whole(12, [1, 256], {
        title: 'Courses',
        description: 'An even number keeps the bond where it repeats.',
        logarithmic: true,
      }),
      stagger: number(0.5, [0, 1], { title: 'Stagger', description: 'How far every other course is shifted.' }),
      ...face(),
    }),
  }),
  voronoi: defineKind({
    title: 'Voronoi',
    description: 'Light polygons between black joints, as of flagstones or dried mud.',
    term: 'Worley noise',
    ports: {},
    random: true,
    settings: () => ({
      columns: whole(8, [1, 256], { title: 'Across', description: 'The pieces in a row.', logarithmic: true }),
      irregularity: number(1, [0, 1], { title: 'Irregularity', description: 'At 0 the pieces are squares.' }),
      ...face(),
    }),
  }),
  scratches: defineKind({
    title: 'Scratches',
    description: 'Thin, tapering light lines on black.',
    ports: {},
    random: true,
    settings: () => ({
      count: whole(200, [1, 5000], { title: 'Scratches', description: 'How many there are.', logarithmic: true }),
      length: number(0.4, [0.01, 1], { title: 'Length', description: "The longest, against the picture's width." }),
      thickness: number(2, [0.5, 16], { title: 'Thickness', description: 'In cells.', step: 0.1, logarithmic: true }),
      angle: number(-30, [-180, 180], {
        title: 'Angle',
        description: 'Clockwise from horizontal.',
        unit: '°',
        step: 1,
      }),
      scatter: number(0.6, [0, 1], {
        title: 'Scatter',
        description: 'At 0 they are parallel, and at 1 they run every way.',
      }),
      bend: number(0.2, [0, 1], { title: 'Bend', description: 'How much they curve.' }),
    }),
  }),
  picture: defineKind({
    title: 'Picture',
    description: 'One of your pictures. Until it is given, the stand-in takes its place.',
    ports: { standIn: 'Stand-in' },
    settings: () => ({
      number: whole(1, [1, MAX_PICTURES], { title: 'Picture', description: "Which of the graph's pictures it reads." }),
      channel: choice(
        { brightness: 'Brightness', red: 'Red', green: 'Green', blue: 'Blue', alpha: 'Opacity' },
        { title: 'Channel', description: 'What becomes the signal.' },
      ),
      fit: choice(
        { stretch: 'Stretch', repeat: 'Repeat' },
        { title: 'Fit', description: 'Stretches it over the result, or repeats it at one pixel to a cell.' },
      ),
    }),
  }),
};
