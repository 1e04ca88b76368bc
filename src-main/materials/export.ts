import type { Size } from '#core/numeric/box';
import type { Wrap } from '#core/numeric/edges';
import type { Picture } from '#core/image/picture';
import type { SourceMap } from '#core/image/source-map';
import { targetFiles, type Target } from '#core/image/targets';
import { weightEndings } from '#core/image/weights';
import { sharesOf } from '#core/operations/mix/task';
import { extensionOf, type ExportFormat } from '../codecs/formats';
import type { Runner, Watcher } from '../jobs/runner';
import { writeGlb } from './gltf';
import { writeTres } from './godot';

export interface ExportedFile {
  name: string;
  bytes: Uint8Array;
}

export interface TargetOptions {
  target: Target;
  /** The start of every file's name. */
  stem: string;
  format: ExportFormat;
  size?: Size;
  wrap?: Wrap;
}

/** The roles of a picture or a stored one, its own included. */
export function rolesOf({ role = 'color', maps }: { role?: string; maps?: object }): string[] {
  return [role, ...Object.keys(maps ?? {})];
}

/** The names of the files that `exportForTarget` gives for a material with these roles. */
export function namesForTarget(roles: string[], { target, stem, format }: TargetOptions): string[] {
  if (target === 'gltf') return [`${stem}.glb`];
  const pictures = targetFiles(target, roles).map(({ ending }) => `${stem}_${ending}.${extensionOf(format)}`);
  return target === 'godot' ? [...pictures, `${stem}.tres`] : pictures;
}

export async function exportForTarget(runner: Runner, picture: Picture, options: TargetOptions, watcher?: Watcher) {
  const { target, stem, size, wrap } = options;
  const format = target === 'gltf' ? 'png' : options.format;
  const roles = targetFiles(target, rolesOf(picture)).map(({ role }) => role);
  const names = namesForTarget(rolesOf(picture), options);
  const { material, isTransparent, notices } = await runner.run('prepareForTarget', { picture, size, wrap }, watcher);
  const encoded = await Promise.all(
    roles.map((role) => runner.run('encodeForTarget', { material, role, format }, watcher)),
  );
  notices.push(...encoded.flatMap((file) => file.notices));
  if (!picture.maps)
    notices.push('This picture has no other maps. Make it a material first, to get normals and the rest.');
  const byRole = <Value>(values: Value[]) => Object.fromEntries(roles.map((role, i) => [role, values[i]]));
  const contents: Uint8Array[] = encoded.map(({ bytes }) => bytes);
  if (target === 'godot') contents.push(new TextEncoder().encode(writeTres(byRole(names), isTransparent)));
  if (target !== 'gltf') return { files: names.map((name, i) => ({ name, bytes: contents[i] })), notices };

  const held = ['color', 'normal', 'ao', 'roughness', 'metallic', 'emissive', 'opacity'];
  const lost = rolesOf(material).filter((role) => !held.includes(role));
  if (lost.length > 0) notices.push(`glTF has no place for the ${lost.join(' or ')} map, so it was left out.`);
  const bytes = writeGlb({ name: stem, size: material, images: byRole(contents), isTransparent });
  return { files: [{ name: names[0], bytes }], notices };
}

export function weightNames(stem: string, textures: number): string[] {
  return weightEndings(textures).map((ending) => `${stem}_${ending}.png`);
}

/** A mix's weight maps. They are always PNG, as a lossy format would spoil their sum. */
export async function exportWeights(
  runner: Runner,
  stem: string,
  { size, textures, ratios, map }: { size: Size; textures: number; ratios: unknown; map?: SourceMap },
): Promise<ExportedFile[]> {
  const shares = sharesOf(ratios as number[] | undefined, textures);
  const contents = await runner.run('encodeWeights', { size: { width: size.width, height: size.height }, shares, map });
  return weightNames(stem, textures).map((name, i) => ({ name, bytes: contents[i] }));
}
