import { expect, test } from 'vitest';
import { groupMaps, readMapName } from '#core/image/materials';
import { mapFileName, stemOf } from '#main/files/names';

const ROLES = 'color height ao roughness gloss metallic specular emissive opacity orm normal-dx normal'.split(' ');

test.each([
  ['bricks_normal', 'bricks', 'normal'],
  ['Bricks-Albedo', 'Bricks', 'color'],
  ['Bricks076C_1K-PNG_NormalGL', 'Bricks076C_1K-PNG', 'normal'],
  ['Bricks076C_1K-PNG_NormalDX', 'Bricks076C_1K-PNG', 'normal-dx'],
  ['Bricks076C_1K-PNG_AmbientOcclusion', 'Bricks076C_1K-PNG', 'ao'],
  ['red_brick_nor_gl_2k', 'red_brick_2k', 'normal'],
  ['red_brick_diff_2k', 'red_brick_2k', 'color'],
  ['red_brick_arm_2k', 'red_brick_2k', 'orm'],
  ['Wall_Base_Color', 'Wall', 'color'],
  ['Wall_Normal_DirectX', 'Wall', 'normal-dx'],
  ['old metal Height Map', 'old metal', 'height'],
])('%s is of the material %s, as its %s', (stem, material, role) => {
  expect(readMapName(stem)).toEqual({ material, role });
});

test.each(['bricks', 'normal', 'abnormal', 'the farm'])('%s is no map', (stem) => {
  expect(readMapName(stem)).toBeUndefined();
});

test('an exported set is read back as one material with every role', () => {
  const maps = Object.fromEntries(ROLES.slice(1).map((role) => [role, mapFileName('wall.png', role)]));
  expect(groupMaps([...Object.values(maps), 'wall.png'], stemOf)).toEqual([{ name: 'wall', lead: 'wall.png', maps }]);
});

test('files of other materials, and photos that only sound like maps, stay apart', () => {
  expect(groupMaps(['a_normal', 'b_color', 'A_Color', 'rusty metal', 'c_normal'], String)).toEqual([
    { name: 'a', lead: 'A_Color', maps: { normal: 'a_normal' } },
    { name: 'b_color', lead: 'b_color', maps: {} },
    { name: 'rusty metal', lead: 'rusty metal', maps: {} },
    { name: 'c_normal', lead: 'c_normal', role: 'normal', maps: {} },
  ]);
});
