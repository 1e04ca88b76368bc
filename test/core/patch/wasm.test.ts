import { wholeOf } from '#core/image/box';
import { hash, hashUnit, Random } from '#core/image/random';
import { createCanvas, scatter } from '#core/patch/canvas';
import { tasteAt } from '#core/patch/heal/effort';
import { bestShifts } from '#core/patch/heal/shifts';
import { CELL_TURN, CELL_WORDS, IDLE } from '#core/patch/layout';
import { choose, createCrowd, runHere, sweep, vote } from '#core/patch/matching';
import { buildPyramid } from '#core/patch/pyramid';
import { createSource } from '#core/patch/source';
import { readMask, readSwatch } from '#core/patch/swatch';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { Arena } from '#core/work/arena';
import { inBox, maskWhere, noise, paint, pixelAt } from '../../support/pictures';
import { plainPyramid, sum, table } from './plain/features';
import { cellsOf, plainChoose, plainSweep, plainVote } from './plain/matching';

const nothing = () => {};
let arena: Arena;
beforeEach(() => void (arena = new Arena()));
afterEach(() => arena.close());

function swatchOf(width, height, channels) {
  const sample = (x, y, c) => 110 + 100 * Math.sin(x / (2 + c) + y / 3) + (hash(c, x, y) & 31);
  const picture = paint(width, height, (x, y) => table(channels, 1, (c) => sample(x, y, c)));
  const view = { ...wholeOf(picture), shrink: 1 };
  const hole = maskWhere(width, height, (x, y) => inBox(9, 5, 9, 7)(x, y) || hashUnit(9, x, y) < 0.003);
  const known = readMask(arena, picture, view, undefined, [hole]);
  return { known, swatch: readSwatch(arena, picture, view, known, undefined, nothing) };
}

function run(pass) {
  const passes = function* () {
    yield pass;
  };
  runHere(passes(), nothing);
}

test.each([1, 2, 3, 4])('the pyramid of %i channels equals the plain one', (channels) => {
  const { swatch } = swatchOf(20 + channels, 19 - channels, channels);
  const levels = buildPyramid(arena, swatch, nothing).map(({ pixels, cover }) => [[...pixels], [...cover]]);
  expect(levels).toEqual(plainPyramid(swatch).map(({ pixels, cover }) => [pixels.flat(), cover]));
});

test.each([
  [1, 2],
  [2, 8],
  [3, 4],
  [4, 2],
])('a swatch of %i channels at 1/%i of the size holds the means of its blocks', (channels, shrink) => {
  const picture = noise(50, 40, 1, channels);
  const view = { x: 3, y: 5, width: 5 * shrink, height: 3 * shrink, shrink };
  const { samples } = readSwatch(
    arena,
    picture,
    view,
    readMask(arena, picture, view, undefined, []),
    undefined,
    nothing,
  );
  const block = (x, y) => table(shrink, shrink, (u, v) => pixelAt(picture, 3 + x * shrink + u, 5 + y * shrink + v));
  const mean = (pixels) => table(channels, 1, (c) => Math.round(sum(pixels.map((pixel) => pixel[c])) / shrink ** 2));
  expect([...samples]).toEqual(table(5, 3, (x, y) => mean(block(x, y))).flat());
});

test('each patch has as many flaws as pixels that may not be copied', () => {
  const { swatch, known } = swatchOf(37, 21, 3);
  const { flaws } = createSource(arena, buildPyramid(arena, swatch, nothing)[0], known, nothing);
  expect(table(31, 15, (x, y) => flaws[(y + 3) * 37 + x + 3])).toEqual(
    table(31, 15, (x, y) => sum(table(7, 7, (u, v) => Number(known.bytes[(y + v) * 37 + x + u] === 0)))),
  );
});

test.each([
  ['a coarse level', 2, tasteAt(1, 0, false), { reach: 8, jumps: 4 }],
  ['the rim', 3, tasteAt(0, 2, false), { reach: 16, jumps: 8, leastWeight: 0.5 }],
  [
    'mirrored patches',
    2,
    { ...tasteAt(1, 0, true), mirrors: 3, mirrorCost: 0.1, sayCost: 0.5 },
    { reach: 2, jumps: 6 },
  ],
])('sweeps, votes and choices on %s equal the plain ones', (_, step, taste, search) => {
  const { swatch, known } = swatchOf(40, 33, 4);
  const source = createSource(arena, buildPyramid(arena, swatch, nothing)[0], known, nothing);
  const canvas = createCanvas(arena, { x: 3, y: 2, width: 18, height: 15 }, step);
  const random = new Random(step);
  canvas.pixels.set(source.pixels.subarray(0, canvas.pixels.length));
  canvas.weights.forEach((_, i) => (canvas.weights[i] = random.below(2 ** 15)));
  canvas.open.forEach((_, i) => (canvas.open[i] = Number(i % 7 > 0)));
  for (const idle of [0, 9]) canvas.cells[idle * CELL_WORDS + CELL_TURN] = IDLE;
  scatter(canvas, source, random);
  const crowd = createCrowd(arena, source);
  crowd.forEach((_, i) => (crowd[i] = random.unit()));
  const matching = { arena, canvas, source, taste, crowd, home: { x: 5, y: 4 } };

  for (const backward of [false, true]) {
    const cells = plainSweep(matching, search, hash(7, 0), backward);
    expect(cells).not.toEqual(cellsOf(canvas));
    run(sweep(matching, search, 7, backward));
    expect(cellsOf(canvas)).toEqual(cells);
    const pixels = plainVote(matching);
    run(vote(matching));
    expect([...canvas.pixels]).toEqual(pixels);
  }
  expect([...runHere(choose(matching), nothing)]).toEqual(plainChoose(matching));
});

test('the best shifts of a hole in a repeating picture are its periods', () => {
  const picture = paint(60, 50, (x, y) => hash(5, x % 17, y % 13) & 255);
  const view = { ...wholeOf(picture), shrink: 1 };
  const known = readMask(arena, picture, view, undefined, [maskWhere(60, 50, inBox(24, 20, 7, 7))]);
  const [level] = buildPyramid(arena, readSwatch(arena, picture, view, known, undefined, nothing), nothing);
  const canvas = createCanvas(arena, { x: 19, y: 15, width: 17, height: 17 }, 2);
  table(17, 17, (x, y) => {
    const at = (15 + y) * 60 + 19 + x;
    canvas.pixels.set(level.pixels.subarray(8 * at, 8 * at + 8), 8 * (17 * y + x));
    canvas.open[17 * y + x] = Number(known.bytes[at] === 0);
  });
  const shifts = bestShifts(arena, canvas, createSource(arena, level, known, nothing), 8, nothing);
  const periods = table(3, 3, (u, v) => `${17 * (u - 1)},${13 * (v - 1)}`).filter((shift) => shift !== '0,0');
  expect(shifts.map(({ x, y }) => `${x},${y}`).sort()).toEqual(periods.sort());
});
