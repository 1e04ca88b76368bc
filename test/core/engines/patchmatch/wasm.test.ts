import { wholeOf } from '#core/numeric/box';
import { hash, hashUnit, Random } from '#core/numeric/random';
import { createTarget } from '#core/engines/patchmatch/nnf/target';
import { costWeightsAt } from '#core/engines/patchmatch/effort';
import { bestShifts } from '#core/engines/patchmatch/shifts';
import { NNF_MATCH, NNF_WORDS, INACTIVE } from '#core/engines/patchmatch/nnf/layout';
import {
  selectSources,
  createReusePenalty,
  upsampleNnf,
  updateReusePenalty,
  runSerial,
  initRandomNnf,
  initShiftedNnf,
  patchMatchPass,
  vote,
} from '#core/engines/patchmatch/nnf/matching';
import { buildPyramid, finestLevel } from '#core/engines/patchmatch/nnf/pyramid';
import { createSource } from '#core/engines/patchmatch/nnf/source';
import { readMask, readImage8 } from '#core/engines/patchmatch/nnf/masked-image';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { Arena } from '#core/runtime/arena';
import { inBox, maskWhere, noise, paint, pixelAt } from '../../../support/pictures';
import { plainPyramid, sum, table } from './plain/features';
import { entriesOf, plainSelect, plainUpsample, plainPass, plainVote } from './plain/matching';

const nothing = () => {};
let arena: Arena;
beforeEach(() => void (arena = new Arena()));
afterEach(() => arena.close());

function imageOf(width, height, channels) {
  const sample = (x, y, c) => 110 + 100 * Math.sin(x / (2 + c) + y / 3) + (hash(c, x, y) & 31);
  const picture = paint(width, height, (x, y) => table(channels, 1, (c) => sample(x, y, c)));
  const view = { ...wholeOf(picture), reduction: 1 };
  const hole = maskWhere(width, height, (x, y) => inBox(9, 5, 9, 7)(x, y) || hashUnit(9, x, y) < 0.003);
  const known = readMask(arena, picture, view, undefined, [hole]);
  return { known, image: readImage8(arena, picture, view, known, undefined, nothing) };
}

const wholeLevel = (image) => finestLevel(arena, buildPyramid(arena, image, nothing), wholeOf(image), nothing);

function run(pass) {
  const passes = function* () {
    yield pass;
  };
  runSerial(passes(), nothing);
}

test.each([
  [1, 21, 18],
  [2, 22, 17],
  [3, 23, 16],
  [4, 24, 15],
  [1, 2100, 21],
])('the pyramid of %i channels and %ix%i pixels equals the plain one', (channels, width, height) => {
  const { image } = imageOf(width, height, channels);
  const levels = [wholeLevel(image), ...buildPyramid(arena, image, nothing).halves];
  expect(levels.map(({ pixels, coverage }) => [pixels.join(), coverage.join()])).toEqual(
    plainPyramid(image).map(({ pixels, coverage }) => [pixels.join(), coverage.join()]),
  );
});

test('a part of the finest level equals the whole, two pixels in from its edges', () => {
  const { image } = imageOf(40, 30, 3);
  const part = finestLevel(arena, buildPyramid(arena, image, nothing), { x: 5, y: 3, width: 20, height: 16 }, nothing);
  const inner = ({ x, y, width, pixels }) =>
    table(16, 12, (u, v) =>
      pixels
        .subarray(8 * ((5 + v - y) * width + 7 + u - x))
        .slice(0, 8)
        .join(),
    );
  expect(inner(part)).toEqual(inner(wholeLevel(image)));
});

test.each([
  [1, 2],
  [2, 8],
  [3, 4],
  [4, 2],
])('a swatch of %i channels at 1/%i of the size holds the means of its blocks', (channels, reduction) => {
  const picture = noise(50, 40, 1, channels);
  const view = { x: 3, y: 5, width: 5 * reduction, height: 3 * reduction, reduction };
  const { samples } = readImage8(
    arena,
    picture,
    view,
    readMask(arena, picture, view, undefined, []),
    undefined,
    nothing,
  );
  const block = (x, y) =>
    table(reduction, reduction, (u, v) => pixelAt(picture, 3 + x * reduction + u, 5 + y * reduction + v));
  const mean = (pixels) => table(channels, 1, (c) => Math.round(sum(pixels.map((pixel) => pixel[c])) / reduction ** 2));
  expect([...samples]).toEqual(table(5, 3, (x, y) => mean(block(x, y))).flat());
});

test('each patch has as high an invalid count as it has pixels that may not be copied', () => {
  const { image, known } = imageOf(37, 21, 3);
  const { invalidCounts } = createSource(arena, wholeLevel(image), known, nothing);
  expect(table(31, 15, (x, y) => invalidCounts[(y + 3) * 37 + x + 3])).toEqual(
    table(31, 15, (x, y) => sum(table(7, 7, (u, v) => Number(known.bytes[(y + v) * 37 + x + u] === 0)))),
  );
});

/** A target of random weights, with some pixels known and two patches inactive, matched at random. */
function matchingOf(box, step, costs) {
  const { image, known } = imageOf(40, 33, 4);
  const source = createSource(arena, wholeLevel(image), known, nothing);
  const target = createTarget(arena, box, step);
  const random = new Random(step);
  target.pixels.set(source.pixels.subarray(0, target.pixels.length));
  target.weights.forEach((_, i) => (target.weights[i] = random.below(2 ** 15)));
  target.isUnknown.forEach((_, i) => (target.isUnknown[i] = Number(i % 7 > 0)));
  target.nnf.fill(0);
  for (const inactive of [0, 9]) target.nnf[inactive * NNF_WORDS + NNF_MATCH] = INACTIVE;
  const reusePenalty = createReusePenalty(arena, source);
  reusePenalty.forEach((_, i) => (reusePenalty[i] = random.unit()));
  const matching = { arena, target, source, costs, reusePenalty, home: { x: 5, y: 4 } };
  initRandomNnf(matching, step);
  return matching;
}

test.each([
  ['a coarse level', 2, costWeightsAt(1, 0, false), { searchRadius: 8, randomSamples: 4 }],
  ['the rim', 3, costWeightsAt(0, 2, false), { searchRadius: 16, randomSamples: 8, minWeight: 0.5 }],
  ['another picture', 2, costWeightsAt(1, 0, true), { searchRadius: 2, randomSamples: 6 }],
])('searches, votes and choices on %s equal the plain ones', (_, step, costs, search) => {
  const matching = matchingOf({ x: 3, y: 2, width: 18, height: 15 }, step, costs);
  const { target } = matching;
  for (const backward of [false, true]) {
    const nnf = plainPass(matching, search, hash(7, 0), backward);
    expect(nnf).not.toEqual(entriesOf(target));
    run(patchMatchPass(matching, search, 7, backward));
    expect(entriesOf(target)).toEqual(nnf);
    const pixels = plainVote(matching);
    run(vote(matching));
    expect([...target.pixels]).toEqual(pixels);
  }
  expect([...runSerial(selectSources(matching), nothing)]).toEqual(plainSelect(matching));
});

test.each([2, 3, 4])('patches %i pixels apart are upsampled as the plain ones do', (step) => {
  const coarse = matchingOf({ x: 3, y: 2, width: 18, height: 15 }, 2, costWeightsAt(1, 0, false));
  run(patchMatchPass(coarse, { searchRadius: 0, randomSamples: 0 }, 1, false));
  const fine = matchingOf({ x: 7, y: 6, width: 31, height: 26 }, step, coarse.costs);
  Object.assign(fine.source, { x: 3, y: 8 });
  const nnf = plainUpsample(fine, coarse.target);
  upsampleNnf(fine, coarse.target);
  expect(entriesOf(fine.target)).toEqual(nnf);
});

test('scattered patches copy from many whole patches, and shifted ones have one offset', () => {
  const matching = matchingOf({ x: 3, y: 2, width: 18, height: 15 }, 2, costWeightsAt(1, 0, false));
  const { target, source } = matching;
  const centres = entriesOf(target).flatMap((entry) => (entry ? entry.y * source.width + entry.x : []));
  expect(new Set(centres).size).toBeGreaterThan(25);
  expect(sum(centres.map((centre) => source.invalidCounts[centre]))).toBe(0);
  initShiftedNnf(matching, { x: 10, y: 5 });
  expect(entriesOf(target).map((entry) => entry && [entry.x, entry.y])).toEqual(
    table(7, 5, (column, row) => ([0, 9].includes(7 * row + column) ? undefined : [16 + 2 * column, 10 + 2 * row])),
  );
});

test('each use of a block past the free ones has its price', () => {
  const matching = matchingOf({ x: 0, y: 0, width: 30, height: 30 }, 2, costWeightsAt(1, 0, false));
  updateReusePenalty(matching, matching.reusePenalty, 2, 0.5);
  const uses = (x, y) => entriesOf(matching.target).filter((c) => c && c.x >> 2 === x && c.y >> 2 === y).length / 4;
  expect([...matching.reusePenalty]).toEqual(table(11, 9, (x, y) => 2 * Math.max(0, uses(x, y) - 0.5)));
  expect(Math.max(...matching.reusePenalty)).toBeGreaterThan(0);
});

test('the best shifts of a hole in a repeating picture are its periods', () => {
  const picture = paint(60, 50, (x, y) => hash(5, x % 17, y % 13) & 255);
  const view = { ...wholeOf(picture), reduction: 1 };
  const known = readMask(arena, picture, view, undefined, [maskWhere(60, 50, inBox(24, 20, 7, 7))]);
  const level = wholeLevel(readImage8(arena, picture, view, known, undefined, nothing));
  const target = createTarget(arena, { x: 19, y: 15, width: 17, height: 17 }, 2);
  target.weights.fill(1);
  table(17, 17, (x, y) => {
    const at = (15 + y) * 60 + 19 + x;
    target.pixels.set(level.pixels.subarray(8 * at, 8 * at + 8), 8 * (17 * y + x));
    target.isUnknown[17 * y + x] = Number(known.bytes[at] === 0);
  });
  const shifts = bestShifts(arena, target, createSource(arena, level, known, nothing), 8, nothing);
  const periods = table(3, 3, (u, v) => `${17 * (u - 1)},${13 * (v - 1)}`).filter((shift) => shift !== '0,0');
  expect(shifts.map(({ x, y }) => `${x},${y}`).sort()).toEqual(periods.sort());
});
