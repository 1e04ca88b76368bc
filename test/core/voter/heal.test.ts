import { expect, test } from 'vitest';
import { healVoter } from '#core/operations/heal/voter';
import { runOperation } from '../../support/operations';
import { countDifferences, inBox, maskWhere, paint } from '../../support/pictures';

test('a hole takes the colour around it', async () => {
  const hole = inBox(8, 8, 16, 16);
  const photo = paint(32, 32, (x, y) => (hole(x, y) ? 255 : 40));
  const { picture } = await runOperation(healVoter, { photo, mask: maskWhere(32, 32, hole) });
  expect(
    countDifferences(
      picture,
      paint(32, 32, () => 40),
    ),
  ).toBe(0);
});
