import type { Size } from '../../numeric/box';
import type { Picture } from '../../image/picture';
import { describe, type Features } from './features';
import { AXES, BREADTH, findPeriods, SIDE, type Axis, type Period } from './periods';
import type { Wrap } from './quilt';
import { warpAlong, type Warp } from './resample';

/** A period that all the samples share, at the scale of their features. */
interface Course extends Period {
  /** The period on the canvas. Where that wraps, it holds a whole number of repeats. */
  canvasLength: number;
}

export type Courses = { [Along in Axis]?: Course };

export interface Fitted {
  samples: Picture[];
  features: Features[];
  courses: Courses;
  /** What the first sample's sides were multiplied by, and whether any sample was levelled. */
  stretch: { x: number; y: number };
  isLevelled: boolean;
}

export interface Fit {
  canvas: Size;
  wrap: Wrap;
  pitch: number;
  shrink: number;
}

/** No sample is stretched or squeezed by a larger factor. */
const MOST_STRETCH = 1.25;
/** If a piece is out of step by less than this many pixels from end to end, the sample is left as it is. */
const UNSEEN = 0.75;

/**
 * Where the samples have courses, levels them and stretches them a little, so that the courses of all are equally
 * high and a whole number of them fits a result that tiles. Otherwise one course would have to take up the rest.
 */
export function fitCourses(originals: Picture[], { canvas, wrap, pitch, shrink }: Fit, checkpoint: () => void): Fitted {
  const measure = (samples: Picture[]) => {
    const features = describe(samples, shrink, checkpoint);
    const periods = features.map((each) => findPeriods(each, checkpoint));
    return { features, x: periods.map(({ x }) => x), y: periods.map(({ y }) => y) };
  };
  const reshape = (scaleOf: (axis: Axis, k: number) => number) =>
    originals.map((original, k) =>
      AXES.reduce((sample, axis) => {
        const [scale, slant] = [scaleOf(axis, k), first[axis][k]?.slant ?? 0];
        return scale === 1 && slant === 0
          ? sample
          : warpAlong(sample, axis, evenWarp(sample, axis, scale, slant), checkpoint);
      }, original),
    );

  const first = measure(originals);
  const isLevelled = [...first.x, ...first.y].some((period) => period?.slant);
  // A slant hides how the courses are staggered.
  const levelled = isLevelled ? reshape(() => 1) : originals;
  const found = isLevelled ? measure(levelled) : first;
  const courses: Courses = {};
  const scales = { x: originals.map(() => 1), y: originals.map(() => 1) };
  for (const axis of AXES) {
    const [period] = found[axis];
    if (!period) continue;
    const [side, repeat] = [canvas[SIDE[axis]], period.length * period.count];
    const canvasLength = wrap[axis] ? side / Math.max(1, Math.round(side / repeat)) / period.count : period.length;
    const wanted = found[axis].map((each) => (each ? canvasLength / each.length : Infinity));
    if (wanted.some((scale) => Math.max(scale, 1 / scale) > MOST_STRETCH)) continue;
    const isNear = wanted.every((scale) => Math.abs(scale - 1) * pitch < UNSEEN);
    if (!isNear) scales[axis] = wanted;
    courses[axis] = { ...period, length: isNear ? period.length : canvasLength, canvasLength };
  }
  const isStretched = [...scales.x, ...scales.y].some((scale) => scale !== 1);
  const samples = isStretched ? reshape((axis, k) => scales[axis][k]) : levelled;
  const features = isStretched ? describe(samples, shrink, checkpoint) : found.features;
  return { samples, features, courses, stretch: { x: scales.x[0], y: scales.y[0] }, isLevelled };
}

/** Leaves out the wedges at the ends that a slant would leave empty. */
function evenWarp(sample: Size, axis: Axis, scale: number, slant: number): Warp {
  const wedge = Math.ceil((Math.abs(slant) * sample[BREADTH[axis]]) / 2);
  const length = Math.floor((sample[SIDE[axis]] - 2 * wedge) * scale);
  return { places: Float64Array.from({ length }, (_, i) => wedge + (i + 0.5) / scale - 0.5), slant };
}
