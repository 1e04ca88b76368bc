import { boxBlur, tentBlur, withPadding } from '../../numeric/blur';
import type { Wrap } from '../../numeric/edges';
import type { Size } from '../../numeric/box';
import type { Picture } from '../../image/picture';
import { sharedArray } from '../../runtime/shared-memory';
import { BRIGHTNESS, bandPass, featureSize, findHeightSource, readPlane, readRow, guidedFilter } from '../relief';
import { combine, momentsOf, type Plane } from '../../numeric/plane';
import { withArena } from '../../runtime/arena';
import { addressOf } from '../../runtime/wasm';
import bindFields from './fields.generated';
import { bandOf, takePadded, upsamplePlane } from './upsample';

export interface Relief {
  /**
   * Each pixel's height above its surroundings: `MEAN_HEIGHT`, plus `HEIGHT_PER_DEVIATION` for each standard deviation.
   */
  heights: Uint8Array;
  /** The radius of its features in pixels. */
  featureSize: number;
  /** About 1 for stones between deep joints, and near 0 for a surface that is merely mottled. */
  strength: number;
  /** It is laid out in bricks, boards or stones, which would show as a double image over another such texture. */
  hasLayout: boolean;
  /** It is masonry or rock, which cannot lie on another texture as sand does. */
  isHard: boolean;
  /** Its colour has hardly any grain, as that of snow or dust. */
  isSmooth: boolean;
  /** It is smooth, pale and rolling, as snow is. Plaster is smooth and pale too, but flat. */
  isDrift: boolean;
}

export const MEAN_HEIGHT = 128;
export const HEIGHT_PER_DEVIATION = 40;

/** A larger texture is reduced to these mean sides, to be measured and to have its relief drawn. */
const MEASURED_SIDE = 600;
const DRAWN_SIDE = 1500;
const QUANTISED_ROWS = 64;
/** The jointedness of paving. */
const PAVING_JOINTS = 3;
/** The standard deviation of brightness over its mean, in a texture whose hollows lie in shadow. */
const SHADOWED_CONTRAST = 0.28;

/** A texture has a layout from this jointedness on, or from this straightness. */
const LAYOUT_JOINTS = 2.3;
const LAYOUT_STRAIGHTNESS = 0.5;
/** An edge is straight if it keeps its course for this part of the texture's side. */
const STRAIGHT_RUN = 1 / 16;

/** Between these, a height map turns from loose ground to rock: its jointedness, and its features against its side. */
const ROCK_JOINTS = [0.4, 1.1];
const ROCK_SIZE = [1 / 45, 1 / 30];
/** The radius by which masonry's edges are rounded, as a part of the side. */
const SHOULDER = 1 / 100;
/** Joints are also measured against this radius, as in an old wall the bricks differ by more than the joints are deep. */
const JOINT_VIEW = 1 / 130;

/** Snow has a graininess under 0.01, planed wood about 0.04, and sand about 0.1. */
const SMOOTH_GRAIN = 0.02;
const PALE = 0.65;

const ramp = (value: number, [from, to]: number[]) => Math.min(1, Math.max(0, (value - from) / (to - from)));

export function reliefOf(texture: Picture, checkpoint: () => void, wrap: Wrap = { x: false, y: false }): Relief {
  const factorFor = (side: number) => Math.ceil(Math.sqrt(texture.width * texture.height) / side);
  const measureFactor = factorFor(MEASURED_SIDE);
  const drawFactor = factorFor(DRAWN_SIDE);
  const { raster, weights, isMap, jointedness, small } = findHeightSource(texture, measureFactor, checkpoint);
  const size = featureSize(small, checkpoint) * measureFactor;
  // Ripples are straight too, but a height map shows that no joints part them.
  const mayBeBoards = !isMap || jointedness >= ROCK_JOINTS[0];
  const hasLayout =
    jointedness >= LAYOUT_JOINTS || (mayBeBoards && straightness(small, checkpoint) >= LAYOUT_STRAIGHTNESS);
  const largeness = ramp(size / Math.sqrt(texture.width * texture.height), ROCK_SIZE);
  const rocky = ramp(jointedness, ROCK_JOINTS) * largeness;
  const paved = Math.max(ramp(jointedness, [0, PAVING_JOINTS]) ** 2, isMap ? Math.max(Number(hasLayout), rocky) : 0);
  const isHard = hasLayout || (isMap && rocky > 0.5);
  const { brightness, graininess } = toneOf(texture);
  const isSmooth = graininess < SMOOTH_GRAIN;
  const isDrift = isSmooth && !isHard && brightness > PALE && largeness > 0;
  // A height map fills its range however shallow the surface is, so only its joints tell how deep it goes.
  const contrast = () => contrastOf(small, readPlane(texture, BRIGHTNESS, measureFactor, checkpoint), checkpoint);
  const strength = isMap ? 0.2 + 0.8 * paved : (0.35 + 0.65 * paved) * contrast() ** 0.7;
  const heights = drawFactor === measureFactor ? small : readPlane(raster, weights, drawFactor, checkpoint);
  const side = Math.sqrt(heights.values.length);
  // A wall's bulges are deeper than its joints, and would hide them. Large slabs need a wider view, or they are dished.
  const radius = isMap && hasLayout ? (side * (1 + 2 * rocky)) / 40 : side / 20 + (2.5 * size) / drawFactor;
  const shape = (plane: Plane) => {
    const local = highPassed(plane, radius, checkpoint);
    if (isMap && hasLayout) {
      const joints = highPassed(plane, side * JOINT_VIEW * (1 + 2 * rocky), checkpoint);
      return rounded(combine(local, 0.55, joints, 0.55), side * SHOULDER, checkpoint);
    }
    return isMap ? local : heightsFromBrightness(local, size / drawFactor, checkpoint);
  };
  // Padded where the texture repeats, or the borders between textures would jump at its edges.
  const padding = Math.ceil(2 * radius);
  const shaped = wrap.x || wrap.y ? withPadding(heights, padding, wrap, shape) : shape(heights);
  return {
    heights: quantised(shaped, texture, wrap, checkpoint),
    featureSize: size,
    strength,
    hasLayout,
    isHard,
    isSmooth,
    isDrift,
  };
}

/** Graininess is the mean step in brightness over the width of a grain, against the mean. Some rows stand for all. */
function toneOf(texture: Picture) {
  const { width, height } = texture;
  const step = Math.ceil(width / 300);
  const row = new Float32Array(width);
  let [steps, sum, count] = [0, 0, 0];
  for (let y = 0; y < height; y += Math.ceil(height / 61)) {
    readRow(texture, BRIGHTNESS, y, row);
    for (let x = step; x < width; x++, count++) {
      steps += Math.abs(row[x] - row[x - step]);
      sum += Math.abs(row[x]);
    }
  }
  return { brightness: sum / (count || 1), graininess: steps / (sum || 1) };
}

/** How much more of the slopes' energy lies in long level or upright edges than in slanting ones: near 1 for boards. */
function straightness(plane: Plane, checkpoint: () => void): number {
  const { width, height, values } = boxBlur(plane, 1, checkpoint);
  const run = Math.max(16, Math.round(STRAIGHT_RUN * Math.sqrt(values.length)));
  const along = (step: number, across: number) => {
    checkpoint();
    let [straight, all] = [0, 0];
    for (let y = 0; y + run < height; y += 3) {
      for (let x = y % 7; x + run < width; x += 7) {
        let sum = 0;
        for (let i = 0, at = y * width + x; i < run; i++, at += step) {
          const slope = values[at + across] - values[at];
          sum += slope;
          all += slope * slope;
        }
        straight += (sum * sum) / run;
      }
    }
    return all > 0 ? straight / all : 0;
  };
  return Math.max(along(1, width) - along(width + 1, width), along(width, 1) - along(width + 1, 1));
}

function contrastOf(heights: Plane, brightness: Plane, checkpoint: () => void): number {
  const { deviation } = momentsOf(bandPass(heights, checkpoint));
  return Math.min(3, deviation / (Math.abs(momentsOf(brightness).mean) || 1) / SHADOWED_CONTRAST);
}

/** Heights against those around them, in standard deviations. Left in, broad slopes would act as clumps. */
function highPassed(heights: Plane, radius: number, checkpoint: () => void): Plane {
  const local = combine(heights, 1, tentBlur(heights, radius, checkpoint), -1);
  return combine(local, 1 / (momentsOf(local).deviation || 1), local, 0);
}

/**
 * Slopes flat faces down towards their joints, most where joints meet. What covers a stone then creeps in from its
 * edges, and does not break out in spots all over its face.
 */
function rounded(heights: Plane, radius: number, checkpoint: () => void): Plane {
  const joints = { ...heights, values: heights.values.map((height) => Math.min(0, height + 0.5)) };
  const slopes = tentBlur(joints, radius, checkpoint);
  const { mean, deviation } = momentsOf(slopes);
  const gain = Math.min(2.5, 0.5 / deviation);
  // The tops are pressed flat, as the high pass leaves a ridge along each edge.
  const values = heights.values.map(
    (height, i) => (height > 0 ? 0.6 : 0.9) * height + gain * (slopes.values[i] - mean),
  );
  return { ...heights, values };
}

/** Guesses heights: an edge-preserving filter removes grain, and blurs at two scales give each stone a rounded top. */
function heightsFromBrightness(brightness: Plane, size: number, checkpoint: () => void): Plane {
  const clean = guidedFilter(brightness, Math.ceil(size / 4), checkpoint);
  const { values } = clean;
  // A sigmoid, so that pale and dark stones get nearly the same height.
  for (let i = 0; i < values.length; i++) values[i] /= Math.sqrt(0.8 + values[i] * values[i]);
  const domes = tentBlur(clean, size / 2, checkpoint);
  // The broader blur keeps a tuft in one region, whose leaves would otherwise be labelled one by one.
  const mounds = tentBlur(domes, 1.5 * size, checkpoint);
  return combine(combine(dilated(clean, checkpoint), 1.15, domes, 0.55), 1, mounds, 1.1);
}

/** Grey-scale dilation by a pixel, so that a leaf or a pebble keeps its own dark outline. */
function dilated({ width, height, values }: Plane, checkpoint: () => void): Plane {
  const highest = new Float32Array(values.length);
  for (let y = 0; y < height; y++) {
    checkpoint();
    const up = y > 0 ? width : 0;
    const down = y + 1 < height ? width : 0;
    for (let x = 0, i = y * width; x < width; x++, i++) {
      const sideways = Math.max(values[x > 0 ? i - 1 : i], values[x + 1 < width ? i + 1 : i]);
      highest[i] = Math.max(values[i], sideways, values[i - up], values[i + down]);
    }
  }
  return { width, height, values: highest };
}

export function quantised(plane: Plane, { width, height }: Size, wrap: Wrap, checkpoint: () => void): Uint8Array {
  const heights = sharedArray(Uint8Array, width * height);
  for (let top = 0; top < height; top += QUANTISED_ROWS) {
    checkpoint();
    withArena((arena) => {
      const band = bandOf({ width, height }, top, QUANTISED_ROWS);
      const values = takePadded(arena, Float32Array, width * band.box.height);
      const bytes = takePadded(arena, Uint8Array, values.length);
      upsamplePlane(arena, values, { width, height }, band, plane, wrap);
      bindFields(arena.memory).toBytes(
        addressOf(bytes),
        addressOf(values),
        values.length,
        HEIGHT_PER_DEVIATION,
        MEAN_HEIGHT + 0.5,
      );
      heights.set(bytes, top * width);
    });
  }
  return heights;
}
