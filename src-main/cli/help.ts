import type { Command, HelpConfiguration, Option } from 'commander';

/** What follows `mottle <command>`. A test runs each of them. */
export const EXAMPLES: Record<string, string[]> = {
  heal: [
    'photo.jpg --mask hole.png -o healed.png',
    'photo.jpg --extend 0,0,20,0 -o wider.png',
    'photo.jpg --mask hole.png --from 20,-8 -o patched.png',
    'scans --mask hole.png -o clean',
  ],
  clone: ['photo.jpg --mask hole.png --from 20,-8 --engine stamp --opacity 0.8 -o cloned.png'],
  mix: ['stone.png moss.png --ratios 60,40 --tile -o wall.png', 'stone.png moss.png --project Wall'],
  grow: [
    'moss.png --size 256x128 --tile -o large.png',
    'bricks_color.png --maps bricks_normal.png -o out/bricks_color.png',
  ],
  automaton: [
    '--rule Snowflake --steps 30 --shape hexagons -o flake.png',
    '--rule 345/2/4 --size 64x64 --steps 40 -o sparks.gif',
    '--rule B36/S23 --steps 200 -o later.rle',
  ],
  fractal: [
    'cantor-carpet --depth 5 -o carpet.png',
    'double-triangles --zoom 121 -o closer.png',
    'peano-curve --to l-system -o peano.fractal',
    '--infer hole.png --to tiles',
  ],
  graph: [
    'marble --size 256x128 --set bands.count=6 -o marble.png',
    'scramble --picture photo.jpg --steps 2 -o melted.png',
  ],
  tile: ['stone.png -o seamless.png', 'bricks_color.png --materials -o out/bricks.png'],
  crop: ['photo.jpg --region 8,8,48x32 -o part.png'],
  rectify: ['photo.jpg --corners 10,4,56,8,62,60,2,56 -o straight.png'],
  even: ['photo.jpg --strength 0.8 -o even.png'],
  adjust: ['stone.png --saturation 0.6 --tint c08040 -o warm.png', 'stone.png --match moss.png -o mossy.png'],
  material: ['stone.png --bumpiness 0.7 --normals directx -o out/stone.png'],
  learn: ['moss.png -o moss.rule'],
  sweep: ['stone.png moss.png --step 25 -o frames', 'stone.png moss.png --step 25 -o fade.webp'],
  convert: [
    'photo.jpg --srgb -o photo.png',
    'photo.jpg --json',
    'bricks_color.png --materials --for unreal -o out/bricks.png',
  ],
  run: ['Wall -o wall.png', 'Wall --save'],
};

export function addExamples(command: Command): void {
  const lines = EXAMPLES[command.name()]?.map((args) => `  mottle ${command.name()} ${args}`);
  if (lines) command.addHelpText('after', `\nExamples:\n${lines.join('\n')}`);
}

/** Every flag reads as a sentence with its choices and default after it, whoever declared it. */
export const HELP_STYLE: HelpConfiguration = {
  argumentDescription: ({ description }) => sentence(description),
  optionDescription({ description, argChoices, defaultValue, presetArg }: Option) {
    const [, text, declared] = /^(.*?)(?: \(([^()]*)\))?$/s.exec(description) ?? [];
    const facts = [
      argChoices?.join(', '),
      presetArg !== undefined && `alone: ${presetArg}`,
      declared,
      defaultValue !== undefined && `default: ${defaultValue}`,
    ].filter(Boolean);
    return facts.length > 0 ? `${sentence(text)} (${facts.join('; ')})` : sentence(text);
  },
};

function sentence(text: string): string {
  return `${text.charAt(0).toUpperCase()}${text.slice(1)}${text.endsWith('.') ? '' : '.'}`;
}
