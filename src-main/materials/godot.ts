/** The properties that switch each map on, and the one that takes its texture. */
const PROPERTIES: Record<string, string[] | undefined> = {
  color: ['albedo_texture'],
  'color-opacity': ['albedo_texture'],
  orm: ['ao_enabled = true', 'orm_texture'],
  normal: ['normal_enabled = true', 'normal_texture'],
  height: ['heightmap_enabled = true', 'heightmap_scale = 1.0', 'heightmap_texture'],
  emissive: ['emission_enabled = true', 'emission_texture'],
};

/** A Godot 4 material as a text resource. `files` gives the names of the textures beside it, by role. */
export function writeTres(files: Record<string, string>, isTransparent: boolean): string {
  const used = Object.keys(files).filter((role) => PROPERTIES[role]);
  const type = files.orm ? 'ORMMaterial3D' : 'StandardMaterial3D';
  return [
    `[gd_resource type="${type}" load_steps=${used.length + 1} format=3]`,
    '',
    ...used.map((role, i) => `[ext_resource type="Texture2D" path=${JSON.stringify(files[role])} id="${i + 1}"]`),
    '',
    '[resource]',
    ...(isTransparent ? ['transparency = 1'] : []),
    ...used.flatMap((role, i) =>
      (PROPERTIES[role] ?? []).map((line) => (line.includes('=') ? line : `${line} = ExtResource("${i + 1}")`)),
    ),
    '',
  ].join('\n');
}
