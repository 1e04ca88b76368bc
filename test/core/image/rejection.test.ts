import { expect, test } from 'vitest';
import { rejectPart } from '#core/image/rejection';
import { createSourceMap } from '#core/image/source-map';
import { countDifferences, inBox, maskWhere, pixelAt } from '../../support/pictures';

const SIZE = { width: 100, height: 40 };

test('a click rules out the source of its piece and of no other, and marks that piece to be healed again', () => {
  // The hole's left half comes from 30 pixels to the left, and its right half from 30 to the right.
  const map = createSourceMap(SIZE, [{ x: 40, y: 10, width: 20, height: 10 }]);
  for (let y = 10; y < 20; y++) {
    for (let x = 40; x < 60; x++) {
      map.input[100 * y + x] = 1;
      map.position[100 * y + x] = 100 * y + x + (x < 50 ? -30 : 30);
    }
  }
  const gesture: any = { kind: 'stroke', erase: false, points: [{ x: 45, y: 15, radius: 3 }] };
  const avoided = { mask: maskWhere(10, 10, () => true), at: { x: 90, y: 30 } };
  const { hole, avoid } = rejectPart({ map, source: SIZE, copiesItself: true, gesture, avoided });
  expect(countDifferences(hole, maskWhere(100, 40, inBox(40, 10, 10, 10)))).toBe(0);
  const isAvoided = (x, y) => pixelAt(avoid, x, y)[0] > 0;
  expect([isAvoided(15, 15), isAvoided(8, 15), isAvoided(95, 35), isAvoided(85, 15)]).toEqual([
    true,
    true,
    true,
    false,
  ]);
});
