// Tells what a map holds from its pixels, where its name does not say. Only a grid of them is read.
import { rolesIn } from './packings';
import type { RoledFile } from './materials';
import { hasAlpha, whiteOf, type Raster } from './raster';

const PROBES_PER_SIDE = 96;
/** Slopes are tried over so many pixels each way: sharp detail tells most, but a smooth map has only noise there. */
const REACHES = [1, 4];
/** Correlations from which a height map and the curl are believed. */
const CLEAR_SLOPES = 0.2;
const CLEAR_CURL = 0.1;

/** A channel's value at a place, with both from 0 to 1. */
type Field = (u: number, v: number) => number;

interface NamedMap extends RoledFile<Raster> {
  /** Its role is known for certain. */
  settled: boolean;
}

/** The files' roles, with those that the names left open decided by content. */
export function refineRoles({ files, alphaMayBeData }: { files: NamedMap[]; alphaMayBeData: boolean }): string[] {
  const maps = files.map((file) => ({ ...file }));
  const holder = (wanted: string) => maps.find(({ role }) => rolesIn(role).includes(wanted));
  const open = maps.filter(({ settled }) => !settled);
  if (!holder('normal')) {
    // Makers call normal maps "bump" too.
    const found = open.find(({ role, file }) => /^(color|height|none|map\d+)$/.test(role) && looksLikeNormals(file));
    if (found) found.role = 'normal';
  }
  const normals = holder('normal')?.file;
  const heights = maps.find(({ role }) => role === 'height')?.file;
  for (const map of open) {
    const { role, file } = map;
    if (role === 'normal' && greenPointsDown(file, heights && fieldOf(heights, 0))) map.role = 'normal-dx';
    if (!alphaMayBeData || map.role !== role || !hasAlpha(file)) continue;
    const alpha = fieldOf(file, file.channels - 1);
    const isHeight = () =>
      !normals || REACHES.some((reach) => Math.abs(slopeCorrelations(normals, alpha, reach).x) > CLEAR_SLOPES);
    if (role === 'metallic' && !holder('roughness') && probe(file, alpha).some((value) => value < 1)) {
      map.role = 'metallic-smoothness';
    } else if ((role === 'color' || role === 'normal') && holdsData(probe(file, alpha))) {
      if (!holder('height') && isHeight()) map.role = `${role}-height`;
      else if (!holder('roughness')) map.role = role === 'color' ? 'color-smoothness' : 'normal-roughness';
    }
  }
  return maps.map(({ role }) => role);
}

/**
 * Vectors that face the viewer and lean every way alike. Those of a reduced map are shorter than 1, but none is longer.
 * In a lavender photo, red and green would rise together.
 */
function looksLikeNormals(raster: Raster): boolean {
  // A few pixels rule out nearly every photo.
  if (raster.channels < 3 || meanOf(probe(raster, fieldOf(raster, 2), 6)) < 0.68) return false;
  const [x, y, z] = [0, 1, 2].map((channel) => probe(raster, fieldOf(raster, channel)).map((value) => 2 * value - 1));
  const plausible = z.filter((depth, i) => depth > 0 && Math.hypot(x[i], y[i], depth) < 1.15).length;
  const leans = (values: number[]) => Math.abs(meanOf(values)) < 0.06 && values.some((value) => value !== values[0]);
  return plausible > 0.95 * z.length && leans(x) && leans(y) && Math.abs(correlation(x, y)) < 0.6;
}

/** Whether the normals are clearly in DirectX's convention. */
function greenPointsDown(normals: Raster, heights: Field | undefined): boolean {
  if (normals.channels < 3) return false;
  const chance = 4 / Math.sqrt(Math.min(normals.width, PROBES_PER_SIDE) * Math.min(normals.height, PROBES_PER_SIDE));
  const [red, green] = [0, 1].map((channel) => fieldOf(normals, channel));
  for (const reach of REACHES) {
    const { x, y } = heights ? slopeCorrelations(normals, heights, reach) : { x: 0, y: 0 };
    // Red tells whether white is high or low in the height map.
    if (Math.min(Math.abs(x), Math.abs(y)) > Math.max(CLEAR_SLOPES, chance)) return x * y < 0;
    // A gradient has no curl: red changes down the rows as green does along them, or as its opposite if green is up.
    const curl = correlation(slopesOf(red, normals, 0, reach), slopesOf(green, normals, reach, 0));
    if (Math.abs(curl) > Math.max(CLEAR_CURL, chance)) return curl > 0;
    if (Math.abs(y) > Math.max(CLEAR_SLOPES, chance)) return y < 0;
  }
  return false;
}

/** Both are positive for OpenGL normals of these heights. */
function slopeCorrelations(normals: Raster, heights: Field, reach: number): { x: number; y: number } {
  const against = (channel: number, dx: number, dy: number) =>
    correlation(probe(normals, fieldOf(normals, channel)), slopesOf(heights, normals, dx, dy));
  return { x: against(0, -reach, 0), y: against(1, 0, reach) };
}

/** Transparency is mostly solid or clear, and even glass has one value. Data lies in between, and varies. */
function holdsData(alphas: number[]): boolean {
  const fraction = (test: (alpha: number) => boolean) => alphas.filter(test).length / alphas.length;
  const mean = meanOf(alphas);
  return (
    fraction((a) => a < 0.02) < 0.02 &&
    fraction((a) => a > 0.99) < 0.5 &&
    fraction((a) => Math.abs(a - mean) > 0.01) > 0.1
  );
}

function fieldOf(raster: Raster, channel: number): Field {
  const { width, height, channels, samples } = raster;
  const white = whiteOf(raster);
  const index = (place: number, length: number) => Math.max(0, Math.min(length - 1, Math.floor(place * length)));
  return (u, v) => samples[(index(v, height) * width + index(u, width)) * channels + channel] / white;
}

/** Central differences, over `dx` and `dy` of the raster's pixels each way. */
function slopesOf(field: Field, raster: Raster, dx: number, dy: number): number[] {
  const [du, dv] = [dx / raster.width, dy / raster.height];
  return probe(raster, (u, v) => field(u + du, v + dv) - field(u - du, v - dv));
}

/** The field at a grid of the raster's pixel centres. Rows and columns are sheared, so as not to fall in with bricks. */
function probe({ width, height }: Raster, field: Field, perSide = PROBES_PER_SIDE): number[] {
  const [columns, rows] = [width, height].map((length) => Math.min(length, perSide));
  const centre = (cell: number, shear: number, cells: number, length: number) =>
    (Math.floor(((cell + ((shear * 0.618) % 1)) * length) / cells) + 0.5) / length;
  return Array.from({ length: columns * rows }, (_, i) => {
    const [column, row] = [i % columns, Math.floor(i / columns)];
    return field(centre(column, row, columns, width), centre(row, column, rows, height));
  });
}

function meanOf(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

function correlation(a: number[], b: number[]): number {
  const [meanA, meanB] = [meanOf(a), meanOf(b)];
  let [product, squaresA, squaresB] = [0, 0, 0];
  for (let i = 0; i < a.length; i++) {
    product += (a[i] - meanA) * (b[i] - meanB);
    squaresA += (a[i] - meanA) ** 2;
    squaresB += (b[i] - meanB) ** 2;
  }
  return product / (Math.sqrt(squaresA * squaresB) || 1);
}
