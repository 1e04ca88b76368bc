import { expect, test } from 'vitest';
import { findLoops } from '#core/image/gesture-shapes';
import { createMask } from '#core/image/mask';
import { editMask } from '#core/image/mask-edits';
import { pixelAt } from '../../support/pictures';

const SIZE = { width: 100, height: 100 };
const dabs = (radius, ...places) => places.map(([x, y]) => ({ x, y, radius }));
const arc = (turns) =>
  dabs(
    3,
    ...Array.from({ length: 60 }, (_, i) =>
      [Math.cos, Math.sin].map((f) => 50 + 30 * f((2 * Math.PI * turns * i) / 59)),
    ),
  );
const marks = (gesture, ...places) => {
  const { mask } = editMask(createMask(SIZE), { kind: 'stroke', erase: false, ...gesture });
  return places.map(([x, y]) => pixelAt(mask, x, y)[0] > 0);
};

test.each([
  ['a circle whose ends just touch', arc(0.975), true],
  ['a circle and a half', arc(1.5), true],
  ['a circle with a gap', arc(0.9), false],
  ['a quick loop whose tails cross', dabs(1, [5, 20], [80, 20], [80, 80], [20, 80], [20, 2]), true],
  ['a hook', dabs(1, [20, 20], [80, 20], [80, 80], [20, 80], [20, 30]), false],
])('%s is filled only if it closes', (_, points, isFilled) => {
  expect(marks({ points, loops: findLoops(points) }, [50, 50], [10, 10])).toEqual([isFilled, false]);
});

test('in a repeated view, what passes one edge comes in at the other', () => {
  const places = [
    [95, 2],
    [5, 2],
    [5, 97],
    [50, 2],
  ];
  const points = dabs(5, [90, 0], [110, 0]);
  expect(marks({ points, period: SIZE }, ...places)).toEqual([true, true, true, false]);
  expect(marks({ points }, ...places)).toEqual([true, false, false, false]);
});
