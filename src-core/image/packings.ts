// Inside Mottle a material has one map for each role, roughness and not gloss, and normals with green up, as in OpenGL.
// A packing says how a file holds those maps in another way. Its name serves as that file's role.
import { convertFormat } from './colour';
import { filesOfSet, inRoleOrder, holdsColour, type RoledFile } from './materials';
import { withMaps, type Picture } from './picture';
import { colourChannels, createRaster, hasAlpha, whiteOf, type BitDepth, type Channels, type Raster } from './raster';
import { plainValues } from './stand-ins';

/** What one channel of a file holds: a channel of a map, perhaps as white minus that. Null is an unused channel. */
type Slot = { role: string; channel: number; inverted?: boolean } | null;

const grey = (role: string) => ({ role, channel: 0 });
const rgb = (role: string) => [0, 1, 2].map((channel) => ({ role, channel }));
const [AO, ROUGHNESS, METALLIC, HEIGHT] = ['ao', 'roughness', 'metallic', 'height'].map(grey);
const SMOOTHNESS = { ...ROUGHNESS, inverted: true };

/** Red, green, blue and alpha, or one grey channel. */
const PACKINGS = new Map<string, Slot[]>([
  ['normal-dx', rgb('normal').map((slot) => ({ ...slot, inverted: slot.channel === 1 }))],
  ['gloss', [SMOOTHNESS]],
  ['orm', [AO, ROUGHNESS, METALLIC]],
  ['ord', [AO, ROUGHNESS, HEIGHT]],
  ['rma', [ROUGHNESS, METALLIC, AO]],
  ['mra', [METALLIC, ROUGHNESS, AO]],
  ['metallic-roughness', [null, ROUGHNESS, METALLIC]],
  ['metallic-smoothness', [METALLIC, null, null, SMOOTHNESS]],
  ['specular-smoothness', [...rgb('specular'), SMOOTHNESS]],
  ['mask-map', [METALLIC, AO, null, SMOOTHNESS]],
  ['terrain-mask', [METALLIC, AO, HEIGHT, SMOOTHNESS]],
  ['color-height', [...rgb('color'), HEIGHT]],
  ['color-smoothness', [...rgb('color'), SMOOTHNESS]],
  ['color-opacity', [...rgb('color'), grey('opacity')]],
  ['normal-roughness', [...rgb('normal'), ROUGHNESS]],
  ['normal-height', [...rgb('normal'), HEIGHT]],
]);

export const MAP_ROLES = [
  ...['color', 'normal', 'height', 'ao', 'roughness', 'metallic', 'specular', 'emissive', 'opacity'],
  ...['cavity', 'curvature', 'translucency', 'fuzz'],
];

export const PACKING_ROLES = [...PACKINGS.keys()];

export function isPacking(role: string | undefined): boolean {
  return role !== undefined && PACKINGS.has(role);
}

/** The maps that a file of this role holds. */
export function rolesIn(role: string): string[] {
  return [...new Set(PACKINGS.get(role)?.flatMap((slot) => slot?.role ?? []) ?? [role])];
}

/**
 * For each map of a material, in order, the file that it comes from. A map's own file goes before a packed one, in
 * which JPEG's chroma subsampling has mixed the channels.
 */
export function chooseSources<File extends Pick<Raster, 'channels' | 'depth'>>(files: readonly RoledFile<File>[]) {
  const sources = new Map<string, RoledFile<File>>();
  const rank = ({ role }: RoledFile<File>) => (isPacking(role) ? rolesIn(role).length : 0);
  for (const source of files.toSorted((a, b) => rank(a) - rank(b))) {
    // A file that was saved without its alpha channel lacks the map that belongs there.
    const missing = hasAlpha(source.file) ? undefined : PACKINGS.get(source.role)?.[3]?.role;
    for (const role of rolesIn(source.role)) if (role !== missing && !sources.has(role)) sources.set(role, source);
  }
  const order = inRoleOrder([...sources.keys()]);
  return [...sources].sort(([a], [b]) => order.indexOf(a) - order.indexOf(b));
}

/** One of the maps that a file holds. */
export function unpackMap({ file, role: packing }: RoledFile<Raster>, role: string): Raster {
  const slots = PACKINGS.get(packing);
  if (!slots) return file;
  const own = slots.flatMap((slot, at) => (slot?.role === role ? [{ ...slot, at }] : []));
  const profile = holdsColour(role) && file.channels > 2 ? file.profile : undefined;
  const map = createRaster(file, { channels: own.length as Channels, depth: file.depth, profile });
  for (const { at, channel, inverted } of own) {
    copyChannel(file, at === 3 ? file.channels - 1 : Math.min(at, colourChannels(file) - 1), map, channel, inverted);
  }
  return map;
}

/** The material with every packing unpacked, or itself if it has none. */
export function unpackMaterial(picture: Picture): Picture {
  const files = filesOfSet<Raster>({ lead: picture, role: picture.role, maps: picture.maps ?? {} });
  if (!files.some(({ role }) => isPacking(role))) return picture;
  const maps = chooseSources(files).map(([role, source]) => [role, withMaps(unpackMap(source, role), [])] as const);
  const [[role, lead], ...others] = maps;
  return {
    ...withMaps(lead, others, holdsColour(role) ? undefined : role),
    key: picture.key && `${picture.key} unpacked`,
  };
}

/** An unpacked material's maps by role, the leading one included. */
export function mapsOf(picture: Picture): Record<string, Raster | undefined> {
  return { [picture.role ?? 'color']: withMaps(picture, []), ...picture.maps };
}

/** A file of this role, from an unpacked material. A map that it lacks is plain. By default no bits are lost. */
export function packFile(material: Picture, role: string, wantedDepth?: BitDepth): Raster {
  const maps = mapsOf(material);
  const parts = rolesIn(role).flatMap((part) => maps[part] ?? []);
  const depth = wantedDepth ?? (Math.max(8, ...parts.map((part) => part.depth)) as BitDepth);
  const slots = PACKINGS.get(role);
  if (!slots) return convertFormat(parts[0], { channels: parts[0].channels, depth });
  const file = createRaster(material, { channels: slots.length as Channels, depth });
  const converted = new Map<Raster, Raster>();
  slots.forEach((slot, at) => {
    const map = slot && maps[slot.role];
    if (map) {
      const source = converted.get(map) ?? convertFormat(map, { channels: map.channels, depth });
      converted.set(map, source);
      copyChannel(source, Math.min(slot.channel, colourChannels(source) - 1), file, at, slot.inverted);
    } else if (slot) {
      const plain = plainValues(slot.role)?.[slot.channel] ?? 0.5;
      const value = whiteOf(file) * (slot.inverted ? 1 - plain : plain) + (depth === 32 ? 0 : 0.5);
      for (let i = at; i < file.samples.length; i += slots.length) file.samples[i] = value;
    }
  });
  return file;
}

/** The rasters have one size and depth. */
function copyChannel(from: Raster, channel: number, to: Raster, at: number, inverted = false): void {
  const [offset, sign] = inverted ? [whiteOf(from), -1] : [0, 1];
  const { samples: source, channels: sourceStep } = from;
  const { samples: target, channels: step } = to;
  for (let i = channel, o = at; o < target.length; i += sourceStep, o += step) target[o] = offset + sign * source[i];
}
