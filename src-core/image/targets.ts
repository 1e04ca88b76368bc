// The files in which each game engine or 3D program wants a material.
import { convertFormat } from './colour';
import { mapsOf, packFile, rolesIn } from './packings';
import { holdsColour } from './materials';
import type { Picture } from './picture';
import { colourChannels, createRaster, type Raster } from './raster';

export const ENGINES = ['unreal', 'unity', 'godot', 'blender'] as const;
export const TARGETS = [...ENGINES, 'gltf'] as const;

export type Target = (typeof TARGETS)[number];

/** By the role of each file, the ending of its name. */
const ENDINGS: Record<Target, Record<string, string>> = {
  unreal: { color: 'BC', 'normal-dx': 'N', orm: 'ORM', height: 'Height', emissive: 'Emissive' },
  // Terrain layers read heights from blue. For Lit materials it is a detail mask, which is idle without a detail map.
  unity: { color: 'BaseMap', normal: 'Normal', 'terrain-mask': 'MaskMap', height: 'Height', emissive: 'Emission' },
  godot: { color: 'albedo', normal: 'normal', orm: 'orm', height: 'height', emissive: 'emission' },
  blender: {
    color: 'BaseColor',
    normal: 'Normal',
    roughness: 'Roughness',
    metallic: 'Metallic',
    ao: 'AO',
    height: 'Displacement',
    emissive: 'Emission',
    opacity: 'Alpha',
  },
  gltf: { color: 'baseColor', normal: 'normal', orm: 'orm', emissive: 'emissive' },
};

export interface TargetFile {
  role: string;
  ending: string;
}

/** The files for a material that is stored with these roles. A map that the target has no place for goes by itself. */
export function targetFiles(target: Target, storedRoles: readonly string[]): TargetFile[] {
  const roles = new Set(storedRoles.flatMap(rolesIn));
  const files = Object.entries(ENDINGS[target])
    .filter(([role]) => rolesIn(role).some((part) => roles.has(part) && (part !== 'height' || role === part)))
    .map(([role, ending]) => {
      const takesOpacity = role === 'color' && roles.has('opacity') && !ENDINGS[target].opacity;
      return { role: takesOpacity ? 'color-opacity' : role, ending };
    });
  if (target === 'gltf') return files;
  const others = [...roles].filter((role) => !files.some((file) => rolesIn(file.role).includes(role)));
  const endingOf = (role: string) => (target === 'godot' ? role : role[0].toUpperCase() + role.slice(1));
  return [...files, ...others.map((role) => ({ role, ending: endingOf(role) }))];
}

/**
 * One of those files, from an unpacked material in sRGB. Heights have 16 bits, and so do normals that had more than 8.
 * The rest have 8, as engines would compress or misread more.
 */
export function drawTargetFile(material: Picture, role: string): Raster {
  const maps = mapsOf(material);
  const isDeep = role === 'height' || (rolesIn(role).includes('normal') && maps.normal?.depth !== 8);
  const file = packFile(material, role, isDeep ? 16 : 8);
  const isGrey = ['height', 'ao', 'roughness', 'metallic', 'opacity'].includes(role);
  const keepsAlpha = role === 'color' || rolesIn(role).length > 1;
  const colours = isGrey ? 1 : holdsColour(role) ? 3 : colourChannels(file);
  const channels = keepsAlpha && file.channels % 2 === 0 ? 4 : colours;
  return { ...convertFormat(file, { channels, depth: file.depth }), profile: undefined, palette: undefined };
}

/** Float heights that leave 0 to 1, brought into it, or undefined if they fit. `range` is what they spanned. */
export function fitHeights(heights: Raster): { raster: Raster; range: [number, number] } | undefined {
  if (heights.depth !== 32) return undefined;
  const { samples } = convertFormat(heights, { channels: 1, depth: 32 });
  let [lowest, highest] = [Infinity, -Infinity];
  for (const value of samples) {
    if (value < lowest) lowest = value;
    if (value > highest) highest = value;
  }
  if (lowest > -0.001 && highest < 1.001) return undefined;
  const raster = createRaster(heights, { channels: 1, depth: 32 });
  for (let i = 0; i < samples.length; i++) raster.samples[i] = (samples[i] - lowest) / (highest - lowest || 1);
  return { raster, range: [lowest, highest] };
}
