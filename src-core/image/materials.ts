// Tells from their names which files are one material, and what each holds. packings.ts describes the roles.

const NORMAL = 'normal|normals|norm|nor|nrm|nml';

/** The endings of file names that mean each role. The first role that a material has is its leading picture. */
const ENDINGS: Record<string, string> = {
  color: 'colou?r|col|albedo(.?transparency)?|alb|base.?colou?r|base.?map|diffuse|diff|dif|bc|main.?tex',
  'color-height': 'alb.?ht|albedo.?height|(base)?colou?rheight',
  'color-smoothness': 'albedo.?smoothness',
  height: 'height|displacement|displace|disp|bump|depth',
  ao: '(mixed.?)?ao|ambient.?occlusion|occlusion|occ',
  roughness: 'roughness|rough|rgh',
  gloss: 'gloss|glossiness|smoothness',
  metallic: 'metallic|metalness|metal',
  specular: 'specular(.?level)?|spec|refl|reflection',
  emissive: 'emissive|emission|emit',
  opacity: 'opacity|alpha|transparency',
  cavity: 'cavity',
  curvature: 'curvature',
  translucency: 'translucency|translucent|transmission|sss',
  fuzz: 'fuzz',
  orm: 'orm|arm|occlusion.?roughness.?metallic',
  ord: 'ord|ordp',
  rma: 'rma',
  mra: 'mra|mrao',
  'metallic-roughness': 'metallicroughness',
  'metallic-smoothness': 'metallic.?(smoothness|gloss)',
  'specular-smoothness': 'specular.?smoothness|specgloss',
  'mask-map': 'mask.?map',
  'normal-dx': `(${NORMAL}).?(dx|directx)`,
  normal: `(${NORMAL})(.?(gl|ogl|opengl))?`,
  'normal-roughness': 'nrm.?rgh|normalroughness',
};

/** Unreal's short endings. Photos are lettered too, so these count only where the other files bear them out. */
const LETTERS: Record<string, string | undefined> = {
  d: 'color',
  n: 'normal',
  h: 'height',
  r: 'roughness',
  m: 'metallic',
  s: 'specular',
  e: 'emissive',
};

/** What may follow an ending: a variant, a bit depth, a size with Poliigon's workflow, and a UDIM tile. */
const TAIL =
  '([-_ .]?map)?([-_ .]?16(.?bit)?)?([-_ .]var\\d+)?' +
  '(?<size>[-_ .](\\d+k|hires|512|2048|4096|8192)([-_ .](metalness|specular))?)?(?<tile>[-_ .]1\\d{3})?';

const PATTERNS = Object.entries(ENDINGS).map(
  ([role, endings]) => [role, new RegExp(`^((?<name>.+?)[-_ .]+)??(${endings})${TAIL}$`, 'i')] as const,
);

interface MapName {
  /** What the maps of one material have in common. It is empty for a bare name, such as `albedo`. */
  material: string;
  role: string;
}

/** Reads `bricks_normal`, `Bricks-Albedo` or `bricks_nor_gl_2k`: a file name without its extension. */
export function readMapName(stem: string): MapName | undefined {
  // No disk holds such a name, but a zip can, and the patterns would be slow on it.
  if (stem.length > 255) return undefined;
  // The longest ending wins, so that `a_Metallic_Smoothness` is not the gloss of `a_Metallic`.
  const [best] = PATTERNS.flatMap(([role, pattern]) => {
    const parts = pattern.exec(stem)?.groups;
    return parts ? [{ role, name: parts.name ?? '', tail: (parts.size ?? '') + (parts.tile ?? '') }] : [];
  }).sort((a, b) => a.name.length - b.name.length);
  return best && { material: best.name + best.tail, role: best.role };
}

/** Whether a normal map's name says which way its green points. */
export function namesConvention(stem: string): boolean {
  return new RegExp(`(${NORMAL}).?(gl|ogl|opengl|dx|directx)`, 'i').test(stem);
}

/** Whether a map holds colours, which are colour-managed, rather than data. */
export function holdsColour(role: string | undefined): boolean {
  return role === undefined || role === 'color' || role === 'emissive';
}

export interface MapSet<File> {
  name: string;
  lead: File;
  /** The lead's role, where it is not plain colour. */
  role?: string;
  maps: Record<string, File>;
  /** Files that came with it and are not used, such as a second colour map or a preview. */
  spare?: File[];
}

/** The role of a file that is kept out of its material. */
export const UNUSED = 'none';

export interface RoledFile<File> {
  file: File;
  role: string;
}

/** A set of files with the given roles, at least one of them in use. Of two with one role, the first is used. */
export function setOfFiles<File>(name: string, files: readonly RoledFile<File>[]): MapSet<File> {
  const roles = inRoleOrder([...new Set(files.map(({ role }) => role))].filter((role) => role !== UNUSED));
  const used = roles.map((role) => files.filter((other) => other.role === role)[0]);
  const spare = files.filter((file) => !used.includes(file)).map(({ file }) => file);
  const [{ file: lead, role }, ...others] = used;
  const maps = Object.fromEntries(others.map(({ role, file }) => [role, file]));
  return { name, lead, ...(!holdsColour(role) && { role }), maps, ...(spare.length > 0 && { spare }) };
}

/** The inverse of `setOfFiles`. */
export function filesOfSet<File>({ lead, role = 'color', maps, spare = [] }: Omit<MapSet<File>, 'name'>) {
  const others = Object.entries(maps).map(([role, file]) => ({ file, role }));
  return [{ file: lead, role }, ...others, ...spare.map((file) => ({ file, role: UNUSED }))];
}

/** The leading role first. Roles without a meaning, such as `map1`, come last. */
export function inRoleOrder(roles: readonly string[]): string[] {
  const known = Object.keys(ENDINGS);
  return [...known.filter((role) => roles.includes(role)), ...roles.filter((role) => !known.includes(role))];
}

export function hasMaps({ maps }: { maps?: object }): boolean {
  return Object.keys(maps ?? {}).length > 0;
}

/** Gathers files of one folder into materials by name. A file that belongs to none is a set of its own. */
export function groupMaps<File>(files: readonly File[], stemOf: (file: File) => string): MapSet<File>[] {
  const names = readMapNames(files.map(stemOf));
  const groups: { name: string; members: RoledFile<File>[] }[] = [];
  files.forEach((file, i) => {
    const { material, role } = names[i];
    const group = groups.find(({ name }) => name.toLowerCase() === material.toLowerCase());
    if (group) group.members.push({ file, role });
    else groups.push({ name: material, members: [{ file, role }] });
  });
  // A 2K colour map and a 4K normal map are one material, while whole sets in two sizes are two.
  for (const group of groups) {
    const host = groups.find(
      ({ name, members }) =>
        members.length > 0 &&
        withoutSize(name) === withoutSize(group.name) &&
        (members === group.members || !members.some(({ role }) => group.members.some((own) => own.role === role))),
    );
    if (host && host !== group) host.members.push(...group.members.splice(0));
  }
  return groups.flatMap(({ name, members }): MapSet<File> | MapSet<File>[] => {
    if (new Set(members.map(({ role }) => role)).size > 1) {
      const ranked = members.toSorted((a, b) => rankOf(stemOf(a.file)) - rankOf(stemOf(b.file)));
      return setOfFiles(name.replace(/^[-_ .]/, ''), ranked);
    }
    return members.map(({ file, role }) => ({ name: stemOf(file), lead: file, role: loneRole(role), maps: {} }));
  });
}

/** A material's name in lower case, without its size. */
export function withoutSize(material: string): string {
  return material.toLowerCase().replace(/(^|[-_ .])\d+k(?![a-z\d])/, '');
}

function readMapNames(stems: string[]): MapName[] {
  const lettered = stems.map((stem) => /^(.+)_([a-z])$/i.exec(stem)?.slice(1));
  const names = stems.map((stem, i) => {
    const [material, letter] = lettered[i] ?? [];
    const role = LETTERS[letter?.toLowerCase()];
    if (!role) return readMapName(stem);
    const letters = lettered.flatMap((other) => (other?.[0] === material ? other[1].toLowerCase() : []));
    const isBorneOut = /^T_/.test(material) || (letters.includes('n') && letters.every((other) => other in LETTERS));
    const isAlone = stems.filter((other) => other.startsWith(material)).length === 1;
    return isBorneOut && !isAlone ? { material, role } : undefined;
  });
  // A plain `bricks` beside `bricks_normal` is the colour map, and so is `rusty_metal` beside `rusty_metal_normal`.
  const materials = new Set(names.map((name) => name?.material.toLowerCase()));
  return stems.map((stem, i) => (!materials.has(stem.toLowerCase()) && names[i]) || { material: stem, role: 'color' });
}

/** Of two files with one role, the lower rank is used: 16 bits before 8, and displacement before bump. */
function rankOf(stem: string): number {
  return 2 * Number(/bump(16)?([-_ .]\d+k.*)?$/i.test(stem)) - Number(/[a-z]16([-_ .]|$)/i.test(stem));
}

/**
 * The role of a file that has no other maps with it. `rusty metal` or `sea depth` is more likely a photo than a map,
 * so only a normal map keeps its role: its vectors must be rotated along with its patches.
 */
export function loneRole(role: string | undefined): string | undefined {
  if (role === 'normal-roughness') return 'normal';
  return role?.startsWith('normal') ? role : undefined;
}
