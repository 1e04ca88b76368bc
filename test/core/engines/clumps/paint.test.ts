import { expect, test } from 'vitest';
import { Random } from '#core/numeric/random';
import { fractionsLeft, paintStrokes } from '#core/engines/clumps/paint';

const size = { width: 60, height: 40 };

function distanceToSegment(x, y, [from, to]) {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const t = Math.min(1, Math.max(0, ((x - from.x) * dx + (y - from.y) * dy) / (dx * dx + dy * dy) || 0));
  return Math.hypot(x - from.x - t * dx, y - from.y - t * dy);
}

test.each([false, true])('a stroke covers the pixels within its radius (tiling: %s)', (tiles) => {
  const random = new Random(3);
  const shifts = tiles ? [-2, -1, 0, 1, 2] : [0];
  for (let trial = 0; trial < 40; trial++) {
    const [from, to] = [0, 1].map(() => ({ x: 1.4 * random.unit() - 0.2, y: 1.4 * random.unit() - 0.2 }));
    const points = [from, [to, from, { ...to, x: from.x }, { ...to, y: from.y }][trial < 12 ? trial % 4 : 0]];
    const radius = 0.3 * random.unit();
    const { painted } = paintStrokes([{ texture: 2, radius, points }], 2, size, { x: tiles, y: tiles }, () => {});
    const ends = points.map(({ x, y }) => ({ x: 60 * x, y: 40 * y }));
    const wrong = painted.filter((texture, i) => {
      const [x, y] = [(i % 60) + 0.5, Math.floor(i / 60) + 0.5];
      const distances = shifts.flatMap((u) => shifts.map((v) => distanceToSegment(x + 60 * u, y + 40 * v, ends)));
      return texture !== (Math.min(...distances) <= 60 * radius ? 2 : 0);
    });
    expect(wrong).toHaveLength(0);
  }
});

test('paint counts towards a share, and too much of it comes off the others in proportion', () => {
  expect(fractionsLeft([0.5, 0.5], [20, 0], 100)).toEqual([30 / 80, 50 / 80]);
  expect(fractionsLeft([0.25, 0.5, 0.25], [40, 0, 0], 100)).toEqual([0, 40 / 60, 20 / 60]);
  // The third fits its own share, but not what the first leaves of it.
  expect(fractionsLeft([0.25, 0.5, 0.25], [40, 0, 24], 100)).toEqual([0, 1, 0]);
  expect(fractionsLeft([1, 0], [0, 10], 100)).toEqual([1, 0]);
  expect(fractionsLeft([0.5, 0.5], [100, 0], 100)).toEqual([0, 0]);
});
