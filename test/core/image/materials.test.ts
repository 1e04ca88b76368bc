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
  ['rusty_metal_rough_1k', 'rusty_metal_1k', 'roughness'],
  ['normal', '', 'normal'],
  ['base_color', '', 'color'],
])('%s is of the material %s, as its %s', (stem, material, role) => {
  expect(readMapName(stem)).toEqual({ material, role });
});

test.each(['bricks', 'scan_n', 'abnormal', 'the farm'])('%s is no map', (stem) => {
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

test.each([
  ['W_COL_VAR1_3K W_NRM_3K W_GLOSS_3K W_DISP16_3K W_REFL_3K', 'normal gloss height specular'],
  ['W_COL_2K_METALNESS W_NRM_2K_METALNESS W_METALNESS_2K_METALNESS', 'normal metallic'],
  ['a_2K_Albedo a_2K_Normal a_2K_Cavity a_2K_ORDp', 'normal cavity ord'],
  ['M_Base_Color M_Normal_OpenGL M_Mixed_AO M_OcclusionRoughnessMetallic', 'normal ao orm'],
  ['T_Rock_D T_Rock_N T_Rock_ORM T_Rock_H', 'normal orm height'],
  ['m_BC m_N m_ORM m_Height', 'normal orm height'],
  ['M_AlbedoTransparency M_Normal M_MetallicSmoothness', 'normal metallic-smoothness'],
  ['M_BaseMap M_MaskMap', 'mask-map'],
  ['M_BaseColor.1001 M_Roughness.1001', 'roughness'],
  ['rock_alb_ht rock_nrm_rgh', 'normal-roughness'],
  ['albedo normal roughness', 'normal roughness'],
  ['rusty_metal rusty_metal_normal', 'normal'],
  ['a_diff_2k a_nor_gl_4k', 'normal'],
])('%s is one material', (names, roles) => {
  const [lead, ...others] = names.split(' ');
  const maps = Object.fromEntries(roles.split(' ').map((role, i) => [role, others[i]]));
  expect(groupMaps([...others, lead], String).map((set) => [set.lead, set.maps])).toEqual([[lead, maps]]);
});

test.each([
  ['photo_a photo_d photo_e photo_n', 4],
  ['M_BaseColor.1001 M_Normal.1001 M_BaseColor.1002 M_Normal.1002', 2],
  ['a_diff_2k a_disp_2k a_diff_4k a_disp_4k', 2],
])('%s are %i sets', (names, count) => {
  expect(groupMaps(names.split(' '), String)).toHaveLength(count);
});

test('of the files for one role the best is used, and the rest are spare', () => {
  const [set] = groupMaps(['W_COL_3K', 'W_BUMP16_3K', 'W_DISP_3K', 'W_DISP16_3K'], String);
  expect([set.maps, set.spare]).toEqual([{ height: 'W_DISP16_3K' }, ['W_DISP_3K', 'W_BUMP16_3K']]);
});
