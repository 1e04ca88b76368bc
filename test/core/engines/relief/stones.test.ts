import { expect, test } from 'vitest';
import { findStones } from '#core/engines/relief/index';
import { withMaps } from '#core/image/picture';
import { hashUnit } from '#core/numeric/random';
import { paint } from '../../../support/pictures';

const TILING = { x: true, y: true };
const find = (picture, wrap = TILING) => findStones(picture, wrap, () => {});

/** 32 bricks in a running bond, each numbered. A joint is -1. */
function brickAt(x, y) {
  const row = Math.floor(y / 24);
  const along = (x + 24 * row + 10) % 192;
  return y % 24 < 4 || along % 48 < 4 ? -1 : 4 * row + Math.floor(along / 48);
}
const wall = (colourOf) =>
  paint(192, 192, (x, y) => colourOf(brickAt(x, y), x).map((value, c) => value + 30 * hashUnit(c, x, y)));
const grey = (value) => [value, value, value];

test.each([
  ['dark joints', wall((brick) => grey(brick < 0 ? 50 : 110 + 80 * hashUnit(7, brick)))],
  ['pale joints', wall((brick) => grey(brick < 0 ? 200 : 60 + 80 * hashUnit(7, brick)))],
  ['joints that differ only in hue', wall((brick) => (brick < 0 ? grey(110) : [160, 89, 89]))],
  ['joints that are pale here and dark there', wall((brick, x) => grey(brick >= 0 ? 120 : x < 120 ? 190 : 50))],
  [
    'joints that only the height map shows',
    withMaps(
      wall(() => grey(120)),
      [['height', paint(192, 192, (x, y) => (brickAt(x, y) < 0 ? 60 : 200))]],
    ),
  ],
])('each brick is one stone, across the edges too, with %s', (_, picture) => {
  const { labels, count, confidence } = find(picture);
  const votes = Array.from({ length: 32 }, () => new Array(count).fill(0));
  labels.forEach((label, i) => {
    const brick = brickAt(i % 192, Math.floor(i / 192));
    if (brick >= 0) votes[brick][label]++;
  });
  expect([count, confidence]).toEqual([32, 1]);
  expect(new Set(votes.map((row) => row.indexOf(Math.max(...row)))).size).toBe(32);
  for (const row of votes) expect(Math.max(...row) / (44 * 20)).toBeGreaterThan(0.93);
});

test('noise, a plain picture and a tiny one have no stones', () => {
  for (const picture of [wall(() => grey(120)), paint(64, 64, () => 90), paint(1, 2, (_, y) => 200 * y)]) {
    expect(find(picture)).toBeUndefined();
    expect(find(picture, { x: false, y: false })).toBeUndefined();
  }
});
