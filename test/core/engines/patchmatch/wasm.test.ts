import { wholeOf } from '#core/numeric/box';
import { hash, hashUnit, Random } from '#core/numeric/random';
import { createCanvas } from '#core/engines/patchmatch/nnf/canvas';
import { tasteAt } from '#core/engines/patchmatch/effort';
import { bestShifts } from '#core/engines/patchmatch/shifts';
import { CELL_MATCH, CELL_WORDS, IDLE } from '#core/engines/patchmatch/nnf/layout';
import {
  choose,
  createCrowd,
  inherit,
  priceRepeats,
  runHere,
  scatter,
  shiftCells,
  sweep,
  vote,
} from '#core/engines/patchmatch/nnf/matching';
import { buildPyramid, finestLevel } from '#core/engines/patchmatch/nnf/pyramid';
import { createSource } from '#core/engines/patchmatch/nnf/source';
import { readMask, readSwatch } from '#core/engines/patchmatch/nnf/swatch';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { Arena } from '#core/runtime/arena';
import { inBox, maskWhere, noise, paint, pixelAt } from '../../../support/pictures';
import { plainPyramid, sum, table } from './plain/features';
import { cellsOf, plainChoose, plainInherit, plainSweep, plainVote } from './plain/matching';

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

const wholeLevel = (swatch) => finestLevel(arena, buildPyramid(arena, swatch, nothing), wholeOf(swatch), nothing);

function run(pass) {
  const passes = function* () {
    yield pass;
  };
  runHere(passes(), nothing);
}

test.each([
  [1, 21, 18],
  [2, 22, 17],
  [3, 23, 16],
  [4, 24, 15],
  [1, 2100, 21],
])('the pyramid of %i channels and %ix%i pixels equals the plain one', (channels, width, height) => {
  const { swatch } = swatchOf(width, height, channels);
  const levels = [wholeLevel(swatch), ...buildPyramid(arena, swatch, nothing).halves];
  expect(levels.map(({ pixels, cover }) => [pixels.join(), cover.join()])).toEqual(
    plainPyramid(swatch).map(({ pixels, cover }) => [pixels.join(), cover.join()]),
  );
});

test('a part of the finest level equals the whole, two pixels in from its edges', () => {
  const { swatch } = swatchOf(40, 30, 3);
  const part = finestLevel(arena, buildPyramid(arena, swatch, nothing), { x: 5, y: 3, width: 20, height: 16 }, nothing);
  const inner = ({ x, y, width, pixels }) =>
    table(16, 12, (u, v) =>
      pixels
        .subarray(8 * ((5 + v - y) * width + 7 + u - x))
        .slice(0, 8)
        .join(),
    );
  expect(inner(part)).toEqual(inner(wholeLevel(swatch)));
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
  const { flaws } = createSource(arena, wholeLevel(swatch), known, nothing);
  expect(table(31, 15, (x, y) => flaws[(y + 3) * 37 + x + 3])).toEqual(
    table(31, 15, (x, y) => sum(table(7, 7, (u, v) => Number(known.bytes[(y + v) * 37 + x + u] === 0)))),
  );
});

/** A canvas of random weights, with some pixels known and two cells idle, matched at random. */
function matchingOf(box, step, taste) {
  const { swatch, known } = swatchOf(40, 33, 4);
  const source = createSource(arena, wholeLevel(swatch), known, nothing);
  const canvas = createCanvas(arena, box, step);
  const random = new Random(step);
  canvas.pixels.set(source.pixels.subarray(0, canvas.pixels.length));
  canvas.weights.forEach((_, i) => (canvas.weights[i] = random.below(2 ** 15)));
  canvas.open.forEach((_, i) => (canvas.open[i] = Number(i % 7 > 0)));
  canvas.cells.fill(0);
  for (const idle of [0, 9]) canvas.cells[idle * CELL_WORDS + CELL_MATCH] = IDLE;
  const crowd = createCrowd(arena, source);
  crowd.forEach((_, i) => (crowd[i] = random.unit()));
  const matching = { arena, canvas, source, taste, crowd, home: { x: 5, y: 4 } };
  scatter(matching, step);
  return matching;
}

test.each([
  ['a coarse level', 2, tasteAt(1, 0, false), { reach: 8, jumps: 4 }],
  ['the rim', 3, tasteAt(0, 2, false), { reach: 16, jumps: 8, leastWeight: 0.5 }],
  ['another picture', 2, tasteAt(1, 0, true), { reach: 2, jumps: 6 }],
])('sweeps, votes and choices on %s equal the plain ones', (_, step, taste, search) => {
  const matching = matchingOf({ x: 3, y: 2, width: 18, height: 15 }, step, taste);
  const { canvas } = matching;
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

test.each([2, 3, 4])('cells %i pixels apart inherit as the plain ones do', (step) => {
  const coarse = matchingOf({ x: 3, y: 2, width: 18, height: 15 }, 2, tasteAt(1, 0, false));
  run(sweep(coarse, { reach: 0, jumps: 0 }, 1, false));
  const fine = matchingOf({ x: 7, y: 6, width: 31, height: 26 }, step, coarse.taste);
  Object.assign(fine.source, { x: 3, y: 8 });
  const cells = plainInherit(fine, coarse.canvas);
  inherit(fine, coarse.canvas);
  expect(cellsOf(fine.canvas)).toEqual(cells);
});

test('scattered cells copy from many whole patches, and shifted ones are one piece', () => {
  const matching = matchingOf({ x: 3, y: 2, width: 18, height: 15 }, 2, tasteAt(1, 0, false));
  const { canvas, source } = matching;
  const centres = cellsOf(canvas).flatMap((cell) => (cell ? cell.y * source.width + cell.x : []));
  expect(new Set(centres).size).toBeGreaterThan(25);
  expect(sum(centres.map((centre) => source.flaws[centre]))).toBe(0);
  shiftCells(matching, { x: 10, y: 5 });
  expect(cellsOf(canvas).map((cell) => cell && [cell.x, cell.y])).toEqual(
    table(7, 5, (column, row) => ([0, 9].includes(7 * row + column) ? undefined : [16 + 2 * column, 10 + 2 * row])),
  );
});

test('each use of a block past the free ones has its price', () => {
  const matching = matchingOf({ x: 0, y: 0, width: 30, height: 30 }, 2, tasteAt(1, 0, false));
  priceRepeats(matching, matching.crowd, 2, 0.5);
  const uses = (x, y) => cellsOf(matching.canvas).filter((c) => c && c.x >> 2 === x && c.y >> 2 === y).length / 4;
  expect([...matching.crowd]).toEqual(table(11, 9, (x, y) => 2 * Math.max(0, uses(x, y) - 0.5)));
  expect(Math.max(...matching.crowd)).toBeGreaterThan(0);
});

test('the best shifts of a hole in a repeating picture are its periods', () => {
  const picture = paint(60, 50, (x, y) => hash(5, x % 17, y % 13) & 255);
  const view = { ...wholeOf(picture), shrink: 1 };
  const known = readMask(arena, picture, view, undefined, [maskWhere(60, 50, inBox(24, 20, 7, 7))]);
  const level = wholeLevel(readSwatch(arena, picture, view, known, undefined, nothing));
  const canvas = createCanvas(arena, { x: 19, y: 15, width: 17, height: 17 }, 2);
  canvas.weights.fill(1);
  table(17, 17, (x, y) => {
    const at = (15 + y) * 60 + 19 + x;
    canvas.pixels.set(level.pixels.subarray(8 * at, 8 * at + 8), 8 * (17 * y + x));
    canvas.open[17 * y + x] = Number(known.bytes[at] === 0);
  });
  const shifts = bestShifts(arena, canvas, createSource(arena, level, known, nothing), 8, nothing);
  const periods = table(3, 3, (u, v) => `${17 * (u - 1)},${13 * (v - 1)}`).filter((shift) => shift !== '0,0');
  expect(shifts.map(({ x, y }) => `${x},${y}`).sort()).toEqual(periods.sort());
});
