import { expect, test } from 'vitest';
import { mottle, picture, report, snapshot, workIn } from '../../support/command';
import { noise } from '../../support/pictures';

test('the maps are written beside the picture, and later steps take them along', async () => {
  await workIn({ 'wall.png': noise(48, 48) });
  await report('material wall.png -o made/wall.png');
  await report('crop made/wall.png --materials --region 0,0,8x8 -o part.png');
  expect(await picture('part_height.png')).toMatchObject({ width: 8, channels: 1, depth: 16 });
  for (const role of ['normal', 'ao', 'roughness']) expect((await picture(`part_${role}.png`)).width).toBe(8);
});

test('a map that is made never lands on the input', async () => {
  await workIn({ 'wall_height.png': noise(48, 48) });
  const before = snapshot();
  expect((await mottle('material wall_height.png -o wall.png')).errors).toContain('would overwrite an input');
  expect(snapshot()).toEqual(before);
});
