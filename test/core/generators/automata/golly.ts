// Random rules and patterns of every family that Golly has, and Golly's own results for them.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Random } from '#core/numeric/random';
import { bodyOf } from './support';

const LETTERS = ['', 'ce', 'ceaikn', 'ceaiknjqry', 'ceaiknjqrytwz', 'ceaiknjqry', 'ceaikn', 'ce', ''];
const BASE64 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const TABLE_SHAPES = [
  ['Moore', 8, 'none rotate4 rotate8 rotate4reflect rotate8reflect reflect_horizontal permute'],
  ['vonNeumann', 4, 'none rotate4 rotate4reflect reflect_horizontal permute'],
  ['hexagonal', 6, 'none rotate2 rotate3 rotate6 rotate6reflect permute'],
  ['oneDimensional', 2, 'none reflect permute'],
] as const;

export const FAMILIES = ['life', 'b0', 'letters', 'map', 'generations', 'larger', 'wolfram', 'table', 'hexagonalMap'];

/** The cases of each family whose results are in test/fixtures/automata/golly.json. The last few span several tiles. */
export const RECORDED = Array.from({ length: 30 }, (_, seed) => ({ seed, scale: seed < 26 ? 24 : 90 }));

export const digestOf = (cells: string) => createHash('sha256').update(cells).digest('hex').slice(0, 8);

/** `scale` bounds the sides of the grid and the pattern, and the steps. */
export function randomCase(family: string, seed: number, scale: number) {
  const random = new Random(seed, FAMILIES.indexOf(family));
  const between = (low, high) => low + random.below(high - low + 1);
  const pick = (items) => items[random.below(items.length)];
  const list = (length, make) => Array.from({ length }, (_, i) => make(i));
  const digits = (from, to, lettered = false) =>
    list(to - from + 1, (i) => {
      const letters = lettered ? [...LETTERS[from + i]].filter(() => random.unit() < 0.4).join('') : '';
      return random.unit() < (lettered ? 0.8 : 0.4) ? `${from + i}${letters && pick(['', '-'])}${letters}` : '';
    }).join('');

  const [mark, most] = pick([['', 8], ['', 8], ['V', 4], ['H', 6]]); // prettier-ignore
  const range = pick([1, 2, 3, 5, scale > 50 ? 23 : 4]);
  const states = family === 'generations' ? pick([3, 4, 7, 40, 256]) : /larger|table/.test(family) ? between(2, 4) : 2;
  const [w, h] = list(
    2,
    () => (family === 'larger' ? 2 * range : 0) + pick([between(3, scale), between(3, scale), 64]),
  );
  const plain = ['', '', `:P${w},${h}`, `:T${w},${h}`];
  const [shift, even] = [`${pick('+-')}${between(1, 9)}`, w + (w % 2)];
  const odd = [`:T${w}${shift},${h}`, `:T${w},${h}${shift}`, `:K${w}*,${h}`, `:K${w},${h}*`, `:K${even}*+1,${h}`];
  const rare = [`:K${w},${h}*${shift}`, `:C${w},${h}`, `:S${w}`, `:T0,${h}`, `:T${w},0`, `:P0,${h}`, `:P${w},0`];
  const grid = pick(family === 'larger' ? plain : pick([plain, [...odd, ...rare]]));

  const larger = () => {
    const shape = pick('MNC');
    const size = shape === 'M' ? (2 * range + 1) ** 2 - 1 : 2 * range * (range + 1);
    const limits = (low) => [(low = between(low, size >> 1)), between(low, Math.min(size, 2 * low + 2))].join('..');
    return `R${range},C${states},M${pick('01')},S${limits(0)},B${limits(grid && random.below(3) === 0 ? 0 : 1)},N${shape}`;
  };
  const table = () => {
    const [name, neighbours, symmetries] = pick(TABLE_SHAPES);
    const subset = () => list(states, (state) => state).filter((state) => state === 0 || random.unit() < 0.7);
    const variables = [...'hcafbged'].map((letter) => `var ${letter}={${subset()}}`);
    const symmetry = pick(symmetries.split(' '));
    const term = () =>
      random.unit() < 0.5 ? pick(symmetry === 'permute' ? 'abc' : 'abcdefgh') : pick([0, 0, 1, states - 1]);
    const lines = list(between(4, 24), () => {
      const inputs = list(neighbours + 1, term);
      return [...inputs, pick([between(0, states - 1), pick(inputs)])].join();
    });
    const heading = `@RULE Trial\n@TABLE\nn_states:${states}\nneighborhood:${name}\nsymmetries:${symmetry}`;
    return [heading, ...variables, list(neighbours + 2, () => 0).join(), ...lines, ''].join('\n');
  };
  const rule = {
    life: () => `B${digits(1, most)}/S${digits(0, most)}${mark}`,
    b0: () => `B0${digits(1, most)}/S${digits(0, most)}${mark}`,
    letters: () => `B${digits(pick([0, 1, 2, 2]), 8, true)}/S${digits(0, 8, true)}`,
    map: () => `MAP${list(pick([85, 5]), () => pick(BASE64)).join('')}${pick('AQgw')}`,
    generations: () => `${digits(0, most, !mark && seed % 2 > 0)}/${digits(1, most)}/${states}${mark}`,
    // Only Golly's Generations reads a hexagonal MAP as its manual has it.
    hexagonalMap: () => `MAP${pick(BASE64.slice(0, 32))}${list(20, () => pick(BASE64)).join('')}A/3`,
    larger,
    wolfram: () => `W${2 * between(0, 127)}`,
    table: () => 'Trial',
  }[family]();

  const [width, height] = [between(1, Math.min(w, scale)), between(1, Math.min(grid.startsWith(':S') ? w : h, scale))];
  const cell = () => (random.unit() < 0.55 ? '.' : 'ABC'[random.below(2) && random.below(Math.min(3, states - 1))]);
  const rows = list(height, () => list(width, cell).join('')).join('$');
  const place = `#CXRLE Pos=${-(width >> 1)},${-(height >> 1)} Gen=${between(0, 3)}\n`;
  const cells = `${seed % 3 === 0 ? place : ''}x = ${width}, y = ${height}, rule = ${rule}${grid}\n${rows}!\n`;
  return { family, cells, steps: between(1, scale), table: family === 'table' ? table() : undefined };
}

const ALGORITHMS = {
  generations: 'Generations',
  hexagonalMap: 'Generations',
  larger: 'Larger than Life',
  table: 'RuleLoader',
};

export function askGolly({ family, cells, steps, table = undefined }): string {
  const folder = fs.mkdtempSync(join(tmpdir(), 'golly-'));
  try {
    fs.writeFileSync(join(folder, 'in.rle'), cells);
    if (table) fs.writeFileSync(join(folder, `${/@RULE (\S+)/.exec(table)[1]}.rule`), table);
    const until = steps + Number(/Gen=(\d+)/.exec(cells)?.[1] ?? 0);
    const flags = [
      '-q',
      '-q',
      '-M',
      '64',
      '-a',
      ALGORITHMS[family] ?? 'QuickLife',
      '-s',
      './',
      '-m',
      `${until}`,
      '-o',
      'out.rle',
    ];
    execFileSync('bgolly', [...flags, 'in.rle'], { cwd: folder, stdio: 'pipe' });
    return bodyOf(fs.readFileSync(join(folder, 'out.rle'), 'utf8'));
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}
