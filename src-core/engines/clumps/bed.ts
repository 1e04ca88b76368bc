// A paving's joints are too thin to copy patches from. So their tones are gathered, and laid out again by rough noise.
import { holdsColour } from '../../image/materials';
import { changeAllMaps, isNormalMap, type Picture } from '../../image/picture';
import { colourChannels, copyRaster, createRaster, whiteOf, type Raster } from '../../image/raster';
import { tentBlur, withPadding } from '../../numeric/blur';
import { wrap as wrapAround, type Wrap } from '../../numeric/edges';
import { BSplineUpsampler, createPlane, momentsOf, type Plane } from '../../numeric/plane';
import { hashUnit } from '../../numeric/random';
import { withArena } from '../../runtime/arena';
import { memoKey, type Work } from '../../runtime/work';
import { BRIGHTNESS, jointCells, readPlane, type Stones } from '../relief';
import type { Layer } from './layers';
import type { Keyed } from './memoize';
import type { Paving } from './whole-stones';
import { clumpNoise } from './noise';
import { bandOf, takePadded } from './upsample';
import { repeated } from './repeats';

/** The grit repeats after this many of the stones' cells, and its blotches are this many wide. */
const TILE_CELLS = 160;
const BLOTCH_CELLS = 12;
const TONES = 16;
/** The quantiles of the joints' brightness that are used. The darker ones are shadows, which an open bed lacks. */
const DARKEST = 0.25;
const LIGHTEST = 0.9;
/** Against the mean brightness of the paving. */
const DARKEST_BED = 0.65;
/** For a standard deviation of the grit: the slope that normals show, and its height as a part of the joints' spread. */
const GRIT_SLOPE = 0.12;
const GRIT_HEIGHT = 0.15;

/** A place in a joint: its cell among the stones, and the pixel at the middle of that. */
interface JointSample {
  cell: number;
  pixel: number;
}

/** The bed of a paving's layer, memoized. */
export async function keptBed(layers: Keyed<Layer>[], { texture, value: stones }: Paving, wrap: Wrap, work: Work) {
  const key = memoKey([layers[texture]], 'mix bed');
  const make = () => ({ picture: bedOf(layers[texture].value.picture, stones, wrap, work.checkpoint) });
  return { key, value: await work.memoize(key, make) };
}

/** Every map of the layer, as if it were all joint. */
function bedOf(layer: Picture, stones: Stones, wrap: Wrap, checkpoint: () => void): Picture {
  const joints = jointSamples(layer, stones, wrap);
  const grit = gritOf(layer.width / stones.width, checkpoint);
  // The logistic curve is near the normal distribution, so each tone gets an equal part.
  const shades = new Uint8Array(
    grit.values.map((value) => Math.min(TONES - 1, Math.floor(TONES / (1 + Math.exp(-1.7 * value))))),
  );
  return changeAllMaps(layer, (raster, role) => {
    if (role === 'height') return bedHeights(raster, joints, stones, grit, wrap, checkpoint);
    const tile = toned(raster, joints, grit, shades);
    if (isNormalMap(role) && raster.channels >= 3) drawNormals(tile, grit, role === 'normal');
    if (role === 'ao') openUp(tile);
    if (holdsColour(role)) lightUp(tile, raster);
    return repeated(tile, layer, checkpoint);
  });
}

/** The half of the borders between stones that looks most like mortar, from dark to light. */
function jointSamples(layer: Raster, stones: Stones, wrap: Wrap): JointSample[] {
  const { width, height, mortar } = stones;
  const cells: number[] = [];
  jointCells(stones, wrap).forEach((mark, cell) => mark && cells.push(cell));
  cells.sort((a, b) => mortar.values[b] - mortar.values[a]);
  const green = Number(colourChannels(layer) === 3);
  const brightness = ({ pixel }: JointSample) => layer.samples[pixel * layer.channels + green];
  return cells
    .slice(0, Math.ceil(cells.length / 2))
    .map((cell) => {
      const x = Math.floor((((cell % width) + 0.5) * layer.width) / width);
      const y = Math.floor(((Math.floor(cell / width) + 0.5) * layer.height) / height);
      return { cell, pixel: y * layer.width + x };
    })
    .sort((a, b) => brightness(a) - brightness(b));
}

/** A tile of blotches and single grains, with a standard deviation of about 1. */
function gritOf(pixelsPerCell: number, checkpoint: () => void): Plane {
  const side = Math.round(TILE_CELLS * pixelsPerCell);
  const grit = createPlane({ width: side, height: side });
  const shape = { clumpSize: BLOTCH_CELLS * pixelsPerCell, stretch: 1, direction: 0, roughness: 1, seed: 0 };
  withArena((arena) => {
    const blotches = takePadded(arena, Float32Array, side * side);
    clumpNoise(arena, blotches, grit, bandOf(grit, 0, side), shape);
    grit.values.set(blotches.map((value) => 0.45 * value));
  });
  checkpoint();
  const grains = createPlane({ width: 2 * TILE_CELLS, height: 2 * TILE_CELLS });
  grains.values.forEach((_, i) => (grains.values[i] = Math.sqrt(12) * (hashUnit(1, i) - 0.5)));
  const fine = new BSplineUpsampler(grains, grit, { x: true, y: true });
  for (let y = 0; y < side; y++) {
    fine.addRow(y, 1.9, grit.values.subarray(y * side));
  }
  return grit;
}

/** The grit as a tile of this map. Each tone is the mean of the joints of one brightness, so no stray colour repeats. */
function toned(raster: Raster, joints: JointSample[], grit: Plane, shades: Uint8Array): Raster {
  const { channels, samples, depth } = raster;
  const rankOf = (tone: number) => Math.floor(joints.length * (DARKEST + ((LIGHTEST - DARKEST) * tone) / TONES));
  const tones = Array.from({ length: TONES }, (_, tone) => {
    const group = joints.slice(rankOf(tone), rankOf(tone + 1) + 1);
    const sumOf = (c: number) => group.reduce((sum, { pixel }) => sum + samples[pixel * channels + c], 0);
    return Array.from({ length: channels }, (_, c) => sumOf(c) / group.length + (depth === 32 ? 0 : 0.5));
  });
  const tile = createRaster(grit, raster);
  for (let c = 0; c < channels; c++) {
    const own = tones.map((tone) => tone[c]);
    for (let i = 0; i < shades.length; i++) tile.samples[i * channels + c] = own[shades[i]];
  }
  return tile;
}

/** A joint's own normals are those of the stones' sides. */
function drawNormals(tile: Raster, { width, height, values }: Plane, greenIsUp: boolean): void {
  const half = whiteOf(tile) / 2;
  const centre = tile.depth === 32 ? half : half + 0.5;
  const at = (x: number, y: number) => GRIT_SLOPE * values[wrapAround(y, height) * width + wrapAround(x, width)];
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const u = at(x - 1, y) - at(x + 1, y);
      const v = (at(x, y - 1) - at(x, y + 1)) * (greenIsUp ? -1 : 1);
      const scale = half / Math.sqrt(u * u + v * v + 1);
      const pixel = (y * width + x) * tile.channels;
      tile.samples[pixel] = centre + scale * u;
      tile.samples[pixel + 1] = centre + scale * v;
      tile.samples[pixel + 2] = centre + scale;
    }
  }
}

/** Joints that are far darker than their stones lie in shadow. A bed of that colour would look like a hole. */
function lightUp(tile: Raster, layer: Raster): void {
  const [own, around] = [tile, layer].map((raster) => momentsOf(readPlane(raster, BRIGHTNESS, 16, () => {})).mean);
  const lack = DARKEST_BED * around - own;
  if (lack <= 0) return;
  // Half is a gain, which keeps the hue and the grit. The rest is added, as no gain would lift black.
  const gain = Math.min(3, 1 + lack / (2 * own));
  const lift = whiteOf(tile) * (lack - (gain - 1) * own);
  const high = tile.depth === 32 ? Infinity : whiteOf(tile);
  tile.samples.forEach((value, i) => {
    if (i % tile.channels < colourChannels(tile)) tile.samples[i] = Math.min(high, gain * value + lift);
  });
}

/** A bed sees more of the sky than a joint does. */
function openUp(occlusion: Raster): void {
  const white = whiteOf(occlusion);
  occlusion.samples.forEach((value, i) => (occlusion.samples[i] = white - (white - value) / 2));
}

/** The bed lies at the level of the joints around it, as a wall may bulge by more than its joints are deep. */
function bedHeights(
  raster: Raster,
  joints: JointSample[],
  stones: Stones,
  grit: Plane,
  wrap: Wrap,
  checkpoint: () => void,
) {
  const { width, height, channels, depth } = raster;
  const values = Float32Array.from(joints, ({ pixel }) => raster.samples[pixel * channels]);
  const { mean, deviation } = momentsOf({ width: values.length, height: 1, values });
  const spread = (valueAt: (index: number) => number) => {
    const plane = createPlane(stones);
    joints.forEach(({ cell }, index) => (plane.values[cell] = valueAt(index)));
    const radius = Math.ceil(Math.sqrt(stones.labels.length / stones.count) / 2);
    return withPadding(plane, 2 * radius, wrap, (padded) => tentBlur(padded, radius, checkpoint));
  };
  const [level, weights] = [spread((index) => values[index] - mean), spread(() => 1)];
  level.values.forEach((sum, i) => (level.values[i] = sum / (weights.values[i] + 1e-3)));

  const bed = copyRaster(raster);
  const upsampler = new BSplineUpsampler(level, raster, wrap);
  const row = new Float32Array(width);
  const [low, high, rounding] = depth === 32 ? [-Infinity, Infinity, 0] : [0, whiteOf(raster), 0.5];
  for (let y = 0; y < height; y++) {
    checkpoint();
    upsampler.addRow(y, 1, row.fill(mean));
    const grains = grit.values.subarray((y % grit.height) * grit.width);
    for (let c = 0; c < colourChannels(raster); c++) {
      for (let x = 0, at = y * width * channels + c; x < width; x++, at += channels) {
        const value = row[x] + GRIT_HEIGHT * deviation * grains[x % grit.width];
        bed.samples[at] = Math.min(high, Math.max(low, value)) + rounding;
      }
    }
  }
  return bed;
}
