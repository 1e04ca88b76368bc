/**
 * The roles of a material's maps, with the endings of file names that mean them. The first role that a material has
 * is its leading picture.
 */
const ENDINGS: Record<string, string> = {
  color: 'colou?r|col|albedo|alb|base.?colou?r|diffuse|diff|dif|bc',
  height: 'height|heightmap|displacement|disp|bump|depth',
  ao: 'ao|ambient.?occlusion|occlusion|occ',
  roughness: 'roughness|rough|rgh',
  gloss: 'gloss|glossiness|smoothness',
  metallic: 'metallic|metalness|metal',
  specular: 'specular|spec',
  emissive: 'emissive|emission|emit',
  opacity: 'opacity|alpha|transparency',
  orm: 'orm|arm',
  'normal-dx': '(normal|nor|nrm).?(dx|directx)',
  normal: '(normal|normals|norm|nor|nrm|nml)(.?(gl|ogl|opengl))?',
};

const PATTERNS = Object.entries(ENDINGS).map(
  ([role, endings]) =>
    [role, new RegExp(`^(?<name>.+?)[-_ .]+(${endings})([-_ .]?map)?(?<size>[-_ .]\\d+k)?$`, 'i')] as const,
);

interface MapName {
  /** What the maps of one material have in common. */
  material: string;
  role: string;
}

/** Reads `bricks_normal`, `Bricks-Albedo` or `bricks_nor_gl_2k`: a file name without its extension. */
export function readMapName(stem: string): MapName | undefined {
  for (const [role, pattern] of PATTERNS) {
    const parts = pattern.exec(stem)?.groups;
    if (parts) return { material: parts.name + (parts.size ?? ''), role };
  }
  return undefined;
}

/** Whether a map holds colours, which are colour-managed, rather than data. */
export function holdsColour(role: string | undefined): boolean {
  return role === undefined || role === 'color' || role === 'emissive';
}

export interface MapSet<File> {
  name: string;
  lead: File;
  /** The lead's role, where it is data. */
  role?: string;
  maps: Record<string, File>;
}

/** Gathers files into materials by name. A file that belongs to none is a set of its own. */
export function groupMaps<File>(files: readonly File[], stemOf: (file: File) => string): MapSet<File>[] {
  const names = files.map((file) => readMapName(stemOf(file)));
  const materials = new Set(names.map((name) => name?.material.toLowerCase()));
  const groups: { name: string; byRole: Map<string, File> }[] = [];
  files.forEach((file, i) => {
    const stem = stemOf(file);
    // A plain `bricks` beside `bricks_normal` is the colour map.
    const { material, role } = names[i] ?? { material: stem, role: 'color' };
    const key = material.toLowerCase();
    const group =
      materials.has(key) && groups.find(({ name, byRole }) => name.toLowerCase() === key && !byRole.has(role));
    if (group) group.byRole.set(role, file);
    else groups.push({ name: material, byRole: new Map([[role, file]]) });
  });
  return groups.map(({ name, byRole }) => {
    const [[role, lead], ...maps] = Object.keys(ENDINGS).flatMap((role) => {
      const file = byRole.get(role);
      return file === undefined ? [] : [[role, file] as const];
    });
    if (maps.length === 0) return { name: stemOf(lead), lead, role: loneRole(role), maps: {} };
    return { name, lead, role: holdsColour(role) ? undefined : role, maps: Object.fromEntries(maps) };
  });
}

/**
 * The role of a file that has no other maps with it. `rusty metal` or `sea depth` is more likely a photo than a map,
 * so only a normal map keeps its role: its vectors must be rotated along with its patches.
 */
export function loneRole(role: string | undefined): string | undefined {
  return role?.startsWith('normal') ? role : undefined;
}
