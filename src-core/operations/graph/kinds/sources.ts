import { choice, defineKind, number, toggle, whole } from './kind';

export const MAX_PICTURES = 8;

const fresh = () =>
  toggle(false, { title: 'New at each step', description: 'Draws again at every step of a loop, and not just once.' });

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
