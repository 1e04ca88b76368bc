import { colourChannels, type Raster } from '../../image/raster';
import type { Borders } from './borders';
import { createPlane, inside, Stretcher, type Plane } from './planes';
import { LEVEL_GROUND, RELIEF_UNIT, type Relief } from './relief';

/** The most light that a shadow takes. */
const DARKEST = 0.6;
/** Less than this would not change an 8-bit sample. */
const FAINTEST = 0.002;
/** A shadow is as wide as this part of the features that cast it, but at least three pixels. */
const CELLS_PER_FEATURE = 3.5;

/** How much light the creases along the borders lose, on a coarse grid. Flat textures make no crease. */
export function creasesOf(borders: Borders, reliefs: Relief[], strength: number, checkpoint: () => void): Plane {
  const { points, wrap } = borders;
  const cell = Math.max(3, ...reliefs.map(({ featureSize }) => featureSize / CELLS_PER_FEATURE));
  const plane = createPlane({ width: Math.ceil(borders.width / cell), height: Math.ceil(borders.height / cell) });
  const { width, height, values } = plane;
  const [across, down] = [width / borders.width, height / borders.height];
  const depths = Float64Array.from(reliefs, ({ boldness }) => (strength * Math.sqrt(Math.min(1, boldness))) / cell);
  for (let i = 0; i < points.length; i += 4) {
    if (i % 65_536 === 0) checkpoint();
    const depth = Math.max(depths[(points[i + 2] | 0) - 1], depths[(points[i + 3] | 0) - 1]);
    const x = (points[i] + 0.5) * across - 0.5;
    const y = (points[i + 1] + 0.5) * down - 0.5;
    const u = Math.floor(x) | 0;
    const v = Math.floor(y) | 0;
    const left = inside(u, width, wrap.x);
    const right = inside(u + 1, width, wrap.x);
    const upper = inside(v, height, wrap.y) * width;
    const lower = inside(v + 1, height, wrap.y) * width;
    values[upper + left] += depth * (u + 1 - x) * (v + 1 - y);
    values[upper + right] += depth * (x - u) * (v + 1 - y);
    values[lower + left] += depth * (u + 1 - x) * (y - v);
    values[lower + right] += depth * (x - u) * (y - v);
  }
  // Where borders crowd, their shadows do not add up to black.
  for (let i = 0; i < values.length; i++) values[i] = (DARKEST * values[i]) / (DARKEST + values[i]);
  return plane;
}

/** Darkens the creases. What stands high, such as a leaf or the top of a stone, keeps its light. */
export function shade(gathered: Raster, creases: Plane, borders: Borders, reliefs: Relief[], checkpoint: () => void) {
  const { width, height, owners, wrap } = borders;
  const { samples, channels } = gathered;
  const isColour = colourChannels(gathered) === 3;
  const rounding = gathered.depth === 32 ? 0 : 0.5;
  const levels = reliefs.map((relief) => relief.levels);
  const exposure = Float32Array.from(
    { length: 256 },
    (_, i) => 1.6 / (1 + 3 ** ((i - LEVEL_GROUND) / RELIEF_UNIT - 0.7)),
  );
  const stretcher = new Stretcher(creases, borders, wrap);
  const row = new Float32Array(width);
  for (let y = 0; y < height; y++) {
    checkpoint();
    stretcher.addRow(y, 1, row.fill(0));
    for (let x = 0, i = y * width; x < width; x++, i++) {
      if (row[x] < FAINTEST) continue;
      const light = 1 - row[x] * exposure[levels[owners[i] - 1][i]];
      const at = i * channels;
      samples[at] = samples[at] * light + rounding;
      if (!isColour) continue;
      samples[at + 1] = samples[at + 1] * light + rounding;
      samples[at + 2] = samples[at + 2] * light + rounding;
    }
  }
}
