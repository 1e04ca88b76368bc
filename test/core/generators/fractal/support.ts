import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { drawFractal } from '#core/generators/fractal/draw';
import { parseFractal } from '#core/generators/fractal/text/parse';
import { quietWork } from '#core/runtime/work';

export const SEEDED = { seed: 7, numRuns: 120 };
export const DIGITS = '0123456789abcdefghijklmnopqrstuvwxyz';
export const never = () => {};

const BLACK_TO_WHITE = [
  { at: 0, colour: '#000000' },
  { at: 1, colour: '#ffffff' },
];

export function raster(text, view = {}) {
  const whole = { zoom: '', shading: 0, mirror: false, ramp: BLACK_TO_WHITE, ...view };
  return drawFractal(parseFractal(text), whole, quietWork).raster;
}

/** Rows from the top, with each cell's colour as a digit and the background as a dot. */
export function draw(text, depth, view = {}) {
  const { topColour } = parseFractal(text);
  const { samples, width, height } = raster(text, { depth, ...view });
  return Array.from({ length: height }, (_, y) =>
    Array.from({ length: width }, (_, x) => Math.round((samples[y * width + x] / 255) * topColour) || '.').join(''),
  );
}

/** The same rows, from a colour for each place. `y` counts from the bottom. */
export function rowsWhere(side, colourAt) {
  return Array.from({ length: side }, (_, row) =>
    Array.from({ length: side }, (_, x) => Number(colourAt(x, side - 1 - row)) || '.').join(''),
  );
}

export function addressOf(base, depth, x, y) {
  const [columns, rows] = [x, y].map((place) => place.toString(base).padStart(depth, '0'));
  return Array.from({ length: depth }, (_, i) => DIGITS[base * Number(columns[i]) + Number(rows[i])]).join('');
}

export const expression = (source, base = 2) => `expression\nbase ${base}\ncolour 1: ${source}`;

export const presetText = (name) =>
  JSON.parse(readFileSync(`assets/presets/fractal/${name}.json`, 'utf8')).parameters.text;

/** Expressions that JavaScript reads alike. */
export function expressions(base) {
  const digit = fc.constantFrom(...DIGITS.slice(0, base * base));
  const set = fc.array(digit, { minLength: 1, maxLength: 2 * base }).map((digits) => digits.join(''));
  const sign = fc.constantFrom('*', '+', '?', '+?', '*?');
  const single = fc.oneof(
    digit,
    fc.constant('.'),
    set.map((s) => `[${s}]`),
    set.map((s) => `[^${s}]`),
    fc.constant('[1-3]'),
  );
  const simple = fc.oneof(
    single,
    fc.tuple(single, sign).map((parts) => parts.join('')),
  );
  const join = (part) =>
    fc
      .array(
        fc.array(part, { maxLength: 3 }).map((parts) => parts.join('')),
        { minLength: 1, maxLength: 3 },
      )
      .map((parts) => parts.join('|'));
  const group = fc.tuple(join(simple), fc.oneof(sign, fc.constant(''))).map(([inner, after]) => `(${inner})${after}`);
  return join(fc.oneof(simple, simple, group));
}

/** Substitution systems over a, b and c, with turns, mirrors, empty cells and alternatives. */
export const tileSystems = fc.integer({ min: 2, max: 3 }).chain((base) => {
  const posed = fc.tuple(fc.constantFrom(...'abc'), fc.constantFrom('', '', '+', '-', "'", "+'", "'+", '++'));
  const cell = fc.oneof({ arbitrary: posed.map((parts) => parts.join('')), weight: 4 }, fc.constant('.'));
  const row = fc.array(cell, { minLength: base, maxLength: base });
  const tile = fc.array(row, { minLength: base, maxLength: base });
  const alternatives = fc.array(tile, { minLength: 1, maxLength: 2 });
  return fc.record({ a: alternatives, b: fc.tuple(tile), c: fc.tuple(tile) }).map((tiles) => {
    const rules = Object.entries(tiles).flatMap(([symbol, own]) =>
      own.map((rows) => `${symbol} -> ${rows.map((cells) => cells.join(' ')).join(' / ')}`),
    );
    return { base, tiles, text: `tiles\ncolour 1: b\ncolour 2: c\n${rules.join('\n')}` };
  });
});
