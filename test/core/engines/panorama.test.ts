import { describe, expect, test } from 'vitest';
import { Random } from '#core/numeric/random';
import { healPatch } from '#core/operations/heal/patch';
import { healVoter } from '#core/operations/heal/voter';
import { runOperation } from '../../support/operations';
import { maskWhere, paint, pixelAt } from '../../support/pictures';

const [LONG, SHORT] = [128, 64];

describe.each([
  ['patch', 'horizontal', healPatch],
  ['patch', 'vertical', healPatch],
  ['voter', 'horizontal', healVoter],
  ['voter', 'vertical', healVoter],
])('%s with a %s border', (_, border, operation) => {
  // `along` runs round the panorama, and `down` from its sky to its ground.
  const turn = (along, down) => (border === 'horizontal' ? [along, down] : [down, along]);

  async function heal(toneAt, isHole) {
    const random = new Random(1);
    const [width, height] = turn(LONG, SHORT);
    const photo = paint(width, height, (x, y) => toneAt(...turn(x, y)) + random.below(6));
    const mask = maskWhere(width, height, (x, y) => isHole(...turn(x, y)));
    const { picture } = await runOperation(operation, { photo, mask }, { border });
    return (along, down) => pixelAt(picture, ...(turn(along, down) as [number, number]))[0];
  }

  test('fills the bottom with ground, and not with the sky of the top', async () => {
    const at = await heal(
      (_, down) => (down < SHORT / 2 ? 220 : 60),
      (_, down) => down >= SHORT - 8,
    );
    const fill = Array.from({ length: 8 * LONG }, (_, i) => at(i % LONG, SHORT - 1 - Math.floor(i / LONG)));
    expect(Math.max(...fill)).toBeLessThan(100);
  });

  test('fills a hole at the join from the other side too', async () => {
    // Under 60 beside the hole, and about 170 across the join.
    const at = await heal(
      (along) => 40 + along,
      (along, down) => along < 10 && down >= 12 && down < 52,
    );
    const edge = Array.from({ length: 20 }, (_, i) => at(0, 22 + i));
    expect(edge.reduce((sum, tone) => sum + tone) / edge.length).toBeGreaterThan(80);
  });
});
