import { PROFILE_CACHE_ENTRIES } from '#core/runtime/budgets';
import { LruCache } from '#core/runtime/lru-cache';
import { asBuffer, checkedSlice } from '../bytes';
import { ICC_HEADER_BYTES, SRGB_MATRIX, TAG_ENTRY_BYTES } from './build';
import { readCurve, throughLightness, type ToneCurve } from './curve';
import { fromColumns, invert, type Matrix } from './matrix';

/** The matrix/TRC model: a tone curve for each of R, G and B, then a matrix to XYZ. Grey uses the primaries of sRGB. */
export interface MatrixTrc {
  curves: ToneCurve[];
  matrix: Matrix;
}

/** Nearly every profile gives a `MatrixTrc`. Those of some scanners and cameras have only `tables`. */
type Model = MatrixTrc | 'tables' | 'unreadable';

/** By content, since every message between threads brings a new copy. Look-up tables hang on these objects. */
const models = new LruCache<Model>(PROFILE_CACHE_ENTRIES, { sizeOf: () => 1 });

export function modelOf(profile: Uint8Array): Model {
  const key = asBuffer(profile).toString('latin1');
  const model = models.get(key) ?? readModel(asBuffer(profile));
  models.set(key, model);
  return model;
}

/** The number of colour channels that the profile is for, if it is for grey or RGB. */
export function profileChannels(profile: Uint8Array): 1 | 3 | undefined {
  const space = asBuffer(profile).toString('latin1', 16, 20);
  if (space === 'GRAY') return 1;
  return space === 'RGB ' ? 3 : undefined;
}

export function isLinear(profile: Uint8Array): boolean {
  const model = modelOf(profile);
  return typeof model === 'object' && model.curves.every((curve) => Math.abs(curve.toLinear(0.5) - 0.5) < 1e-3);
}

function readModel(profile: Buffer): Model {
  try {
    const channels = profileChannels(profile);
    if (!channels) return 'unreadable';
    const tags = readTags(profile);
    const space = channels === 1 ? readGrey(tags, profile.toString('latin1', 20, 24)) : readRgb(tags);
    if (space) return isInvertible(space) ? space : 'unreadable';
    return tags.has('A2B0') ? 'tables' : 'unreadable';
  } catch {
    return 'unreadable';
  }
}

function readTags(profile: Buffer): Map<string, Buffer> {
  const table = checkedSlice(profile, ICC_HEADER_BYTES + 4, TAG_ENTRY_BYTES * profile.readUInt32BE(ICC_HEADER_BYTES));
  const tags = new Map<string, Buffer>();
  for (let at = 0; at < table.length; at += TAG_ENTRY_BYTES) {
    const start = table.readUInt32BE(at + 4);
    tags.set(table.toString('latin1', at, at + 4), profile.subarray(start, start + table.readUInt32BE(at + 8)));
  }
  return tags;
}

function readGrey(tags: Map<string, Buffer>, connectionSpace: string): MatrixTrc | undefined {
  const tag = tags.get('kTRC');
  if (!tag) return undefined;
  const curve = connectionSpace === 'Lab ' ? throughLightness(readCurve(tag)) : readCurve(tag);
  return { curves: [curve, curve, curve], matrix: SRGB_MATRIX };
}

function readRgb(tags: Map<string, Buffer>): MatrixTrc | undefined {
  const perChannel = (suffix: string) => [...'rgb'].flatMap((name) => tags.get(name + suffix) ?? []);
  const curveTags = perChannel('TRC');
  const colorantTags = perChannel('XYZ');
  if (curveTags.length < 3 || colorantTags.length < 3) return undefined;
  const first = readCurve(curveTags[0]);
  return {
    curves: curveTags.map((tag) => (tag.equals(curveTags[0]) ? first : readCurve(tag))),
    matrix: fromColumns(colorantTags.map((tag) => [8, 12, 16].map((at) => tag.readInt32BE(at) / 65536))),
  };
}

function isInvertible({ curves, matrix }: MatrixTrc): boolean {
  const probes = curves.flatMap((curve) => [0, 0.5, 1].flatMap((x) => [curve.toLinear(x), curve.fromLinear(x)]));
  const allRise = curves.every((curve) => curve.toLinear(1) > curve.toLinear(0));
  return allRise && [...invert(matrix), ...probes].every(Number.isFinite);
}
