import { choice, defineKind, number, toggle } from './kind';

export const JOINS = {
  arithmetic: defineKind({
    title: 'Arithmetic',
    description: 'Combines two signals, cell by cell.',
    ports: { a: 'A', b: 'B' },
    settings: () => ({
      operation: choice(
        {
          add: 'A + B',
          subtract: 'A − B',
          multiply: 'A × B',
          divide: 'A ÷ B',
          power: 'A to the power B',
          minimum: 'The lower',
          maximum: 'The higher',
          difference: 'Difference',
        },
        {
          title: 'Operation',
          description: 'For cells of 0 and 1, the lower is AND, the higher OR, the difference XOR.',
        },
      ),
      b: number(1, [-1000, 1000], { title: 'B', description: 'Used while B has no wire.', usualRange: [0, 4] }),
    }),
  }),
  blend: defineKind({
    title: 'Blend',
    description: 'Shows A where the share is 0, and B where it is 1.',
    term: 'one branch switching between two others',
    ports: { a: 'A', b: 'B', share: 'Share' },
    settings: () => ({
      share: number(0.5, [0, 1], { title: 'Share', description: 'Used while it has no wire.', ends: ['A', 'B'] }),
    }),
  }),
  warp: defineKind({
    title: 'Warp',
    description: 'Pushes the input about by two other signals. At 0.5 they leave it in place.',
    term: 'one branch controlling a unit of another',
    ports: { input: 'Input', across: 'Across', down: 'Down' },
    settings: () => ({
      distance: number(16, [0, 1024], {
        title: 'Distance',
        description: 'How many cells a value of 0 or 1 pushes.',
        step: 0.1,
        logarithmic: true,
      }),
    }),
  }),
  delay: defineKind({
    title: 'Delay',
    description: 'Gives its start, and then what came in one step before. Every loop needs one.',
    term: 'one-frame delay',
    ports: { start: 'Start', input: 'Next' },
    settings: () => ({}),
  }),
};

export const result = defineKind({
  title: 'Result',
  description: 'Paints tones from 0 to 1 with the colours, and lights the height if it has a wire.',
  ports: { input: 'Tone', height: 'Height' },
  settings: () => ({
    relief: number(4, [0, 256], {
      title: 'Relief',
      description: 'How many cells high a height of 1 stands.',
      step: 0.1,
      logarithmic: true,
    }),
    light: number(120, [0, 360], { title: 'Light', description: 'Where it comes from.', unit: '°', step: 1 }),
    smooth: toggle(false, { title: 'Round the cells', description: 'Blends cells that are larger than a pixel.' }),
  }),
});
