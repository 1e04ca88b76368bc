// Finds the bricks, slabs or stones of a texture, as the regions that its joints enclose.
//
// 1. Each channel gives cues: its valleys and its ridges, at three scales (lines.ts).
// 2. The most promising are split into regions (watershed.ts), and the one with the clearest walls leads.
// 3. Its borders teach what the mortar looks like (mortar.ts). A last split keeps only the borders that look so.
import type { Picture } from '../../image/picture';
import { colourChannels } from '../../image/raster';
import { tentBlur, withPadding } from '../../numeric/blur';
import type { Size } from '../../numeric/box';
import { downsample } from '../../numeric/downsample';
import { wrapOrClamp, type Wrap } from '../../numeric/edges';
import { combine, type Plane } from '../../numeric/plane';
import { sharedArray } from '../../runtime/shared-memory';
import { BRIGHTNESS, findHeightSource, HUES, readPlane } from './heights';
import { findLines } from './lines';
import { contrastFeatures, mortarLikeness } from './mortar';
import { toShared } from './shape';
import { Watershed, type Region } from './watershed';

/** A label plane. Its cells divide the picture evenly, so pixel x lies in cell `floor((x + 0.5) * width / picture.width)`. */
export interface Stones extends Size {
  /** Each cell's stone, from 0 to `count - 1`. Stones meet in the middle of a joint, and go on across edges that wrap. */
  labels: Int32Array;
  count: number;
  /** For each cell, about 1 where it looks like a joint, and about 0 on a face. */
  mortar: Plane;
  /** About half a joint's width, in cells. */
  jointRadius: number;
  /** How far a joint differs from the faces beside it, with white at 1. */
  contrast: number;
  /** From 0, where the joints hardly stand out from the grain, to 1 for plain masonry. */
  confidence: number;
}

export type LabelPlane = Pick<Stones, 'width' | 'height' | 'labels' | 'count'>;

/** The mean side that a larger picture is reduced to. */
const SEARCHED_SIDE = 600;
const SCALES = [1, 2, 4];
const CUES_TRIED = 5;
/** A border is a joint if it is above `noise`, and at least the fraction `weakest` of the usual one. */
const BY_LINES = { noise: 3, weakest: 0.5 };
const BY_MORTAR = { noise: 0.33, weakest: 0.3 };
/** A region under this fraction of the usual area is a chip, unless its borders reach this fraction instead. */
const CHIP = 0.2;
const WEAKEST_CHIP_JOINT = 0.8;
/** In cells at the cue's scale, and as a fraction of the picture. */
const MIN_AREA = 30;
const MAX_SHARE = 1 / 6;
/** The clarities at which confidence is 0 and 1. */
const FAINT = 0.9;
const CLEAR = 1.3;

export function searchFactor({ width, height }: Size): number {
  return Math.ceil(Math.sqrt(width * height) / SEARCHED_SIDE);
}

/** From the height map if that shows them clearly, and otherwise from the colours. A texture without joints has none. */
export function findStones(
  texture: Picture,
  wrap: Wrap,
  checkpoint: () => void,
  factor = searchFactor(texture),
): Stones | undefined {
  let byHeight: Stones | undefined;
  if (texture.role === 'height' || texture.maps?.height) {
    const { raster, weights } = findHeightSource(texture, factor, checkpoint);
    byHeight = stonesIn([readPlane(raster, weights, factor, checkpoint, 'even')], ['valleys'], wrap, checkpoint);
    if (byHeight?.confidence === 1 || texture.role === 'height') return byHeight;
  }
  const mixes = colourChannels(texture) === 3 ? [BRIGHTNESS, ...HUES] : [BRIGHTNESS];
  const channels = mixes.map((weights) => readPlane(texture, weights, factor, checkpoint, 'even'));
  const byColour = stonesIn(channels, ['valleys', 'ridges'], wrap, checkpoint);
  return (byColour?.confidence ?? 0) > (byHeight?.confidence ?? 0) ? byColour : byHeight;
}

/** `kinds` says what a joint may look like in these channels. */
export function stonesIn(
  channels: Plane[],
  kinds: ('valleys' | 'ridges')[],
  wrap: Wrap,
  checkpoint: () => void,
): Stones | undefined {
  const cues = SCALES.flatMap((scale) =>
    channels.flatMap((channel) => {
      const lines = findLines(reduced(channel, scale), 1, wrap, checkpoint);
      return kinds.map((kind) => ({
        channel,
        scale,
        kind,
        grain: lines.grain,
        walls: lines[kind],
        promise: strongWall(lines[kind]),
      }));
    }),
  );
  const [lead, ...others] = cues
    .sort((a, b) => b.promise - a.promise)
    .slice(0, CUES_TRIED)
    .map((cue) => ({ ...cue, ...split(cue.walls, cue.walls, 1, BY_LINES, wrap, checkpoint) }))
    .sort((a, b) => b.clarity - a.clarity);
  if (lead.clarity <= FAINT) return undefined;

  const { scale } = lead;
  // Another cue that is clear where it finds stones may show the joints of another part, where the mortar is of another colour.
  const teachers = [
    lead,
    ...others.filter((cue) => cue.scale === scale && cue.clarity > Math.max(0.2, CLEAR * cue.coverage)),
  ].map((cue) => {
    if (scale === 1) return cue;
    const walls = findLines(cue.channel, scale, wrap, checkpoint)[cue.kind];
    return { walls, ...split(walls, walls, scale, BY_LINES, wrap, checkpoint) };
  });
  const features = contrastFeatures(channels, scale, wrap, checkpoint);
  const refine = (joints: Uint8Array) => {
    const mortar = mortarLikeness(features, joints);
    const terrain = teachers.reduce(
      (sum, { walls, strength }) => combine(sum, 1, walls, 1 / (teachers.length * strength || 1)),
      mortar,
    );
    return { ...split(terrain, mortar, scale, BY_MORTAR, wrap, checkpoint).stones, mortar };
  };
  const taught = teachers
    .map((teacher) => jointCells(teacher.stones, wrap))
    .reduce((all, joints) => all.map((mark, i) => mark | joints[i]));
  const stones = refine(jointCells(refine(taught), wrap));
  const confidence = Math.min(1, (lead.clarity - FAINT) / (CLEAR - FAINT));
  return stones.count > 1
    ? {
        ...stones,
        mortar: toShared(stones.mortar),
        jointRadius: 1.2 * scale,
        contrast: lead.strength * lead.grain,
        confidence,
      }
    : undefined;
}

/** Marks the cells on both sides of each border between stones. */
export function jointCells({ width, height, labels }: LabelPlane, wrap: Wrap): Uint8Array {
  const marks = new Uint8Array(labels.length);
  for (let y = 0, i = 0; y < height; y++) {
    for (let x = 0; x < width; x++, i++) {
      const right = y * width + wrapOrClamp(x + 1, width, wrap.x);
      const below = wrapOrClamp(y + 1, height, wrap.y) * width + x;
      if (labels[i] !== labels[right]) marks[i] = marks[right] = 1;
      if (labels[i] !== labels[below]) marks[i] = marks[below] = 1;
    }
  }
  return marks;
}

/** The regions between walls. Their clarity is the octaves by which their walls exceed noise, as a mean over the picture. */
function split(
  terrain: Plane,
  walls: Plane,
  scale: number,
  { noise, weakest }: typeof BY_LINES,
  wrap: Wrap,
  checkpoint: () => void,
) {
  const { width, height } = walls;
  const smooth = withPadding(terrain, 2 * scale, wrap, (padded) => tentBlur(padded, scale, checkpoint));
  const watershed = new Watershed(smooth, walls, wrap);
  const meanOverStones = (measure: (region: Region) => number) =>
    watershed.regions().reduce((sum, region) => {
      const share = region.area / (width * height);
      return sum + (share <= MAX_SHARE ? share * measure(region) : 0);
    }, 0);
  watershed.mergeBelow(noise);
  // Merging raises the usual strength and area, and so the next limits.
  for (let round = 0; round < 3; round++) {
    checkpoint();
    const usual = meanOverStones(({ strength }) => strength);
    watershed.mergeBelow(weakest * usual);
    watershed.mergeSmallerThan(CHIP * meanOverStones(({ area }) => area), WEAKEST_CHIP_JOINT * usual);
  }
  // Where joints cross, a patch of mortar can have strong walls all round.
  const crumb = (CHIP / 2) * meanOverStones(({ area }) => area);
  watershed.mergeSmallerThan(Math.max(MIN_AREA * scale ** 2, crumb), Infinity);
  const labels = sharedArray(Int32Array, width * height);
  watershed.label(labels);
  const clarity = meanOverStones(({ strength }) => Math.log2(Math.max(1, strength / noise)));
  return {
    stones: { width, height, labels, count: watershed.regions().length },
    clarity,
    coverage: meanOverStones(() => 1),
    strength: meanOverStones(({ strength }) => strength),
  };
}

/** The height that 3% of the cells exceed: thin joints between large slabs cover little more. */
function strongWall({ values }: Plane): number {
  const sorted = new Float32Array(Math.ceil(values.length / 13)).map((_, i) => values[13 * i]).sort();
  return sorted[Math.floor(0.97 * sorted.length)];
}

function reduced(plane: Plane, factor: number): Plane {
  const { width, values } = plane;
  return factor === 1
    ? plane
    : downsample(plane, factor, 'even', (y, row) => row.set(values.subarray(y * width, (y + 1) * width)));
}
