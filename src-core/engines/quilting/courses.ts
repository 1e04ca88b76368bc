// A course is a row of bricks, tiles or threads. Here it stands for a period along either axis.
import type { Picture } from '../../image/picture';
import type { Size } from '../../numeric/box';
import type { Wrap } from '../../numeric/edges';
import { AXES, BREADTH, SIDE, type Axis } from './axes';
import { computeFeatures, type Features } from './features';
import { findPeriods, type Period } from './periods';
import { warpAlong, type Warp } from './resample';

/** A period that all the exemplars have, in reduced pixels. */
interface Course extends Period {
  /** The period on the canvas. Where that wraps, it holds a whole number of repeats. */
  canvasLength: number;
}

export type Courses = { [Along in Axis]?: Course };

export interface FittedExemplars {
  exemplars: Picture[];
  features: Features[];
  courses: Courses;
  /** What the first exemplar's sides were multiplied by. */
  stretch: { x: number; y: number };
  /** Whether any exemplar was sheared to make its courses level. */
  isLevelled: boolean;
}

interface FitTarget {
  canvas: Size;
  wrap: Wrap;
  pitch: number;
  reduction: number;
}

/** No exemplar is stretched or squeezed by a larger factor. An axis that would need more gets no courses. */
const MAX_STRETCH = 1.25;
/** If the phase would drift by less than this many pixels over a patch, the exemplars are not stretched. */
const MAX_DRIFT = 0.75;

/**
 * Where the exemplars have courses, levels them and stretches them a little, so that all have the same period and a
 * whole number of repeats fits a result that tiles. Otherwise one course would have to absorb the remainder.
 */
export function fitCourses(originals: Picture[], target: FitTarget, checkpoint: () => void): FittedExemplars {
  const { canvas, wrap, pitch, reduction } = target;
  const measure = (exemplars: Picture[]) => {
    const features = computeFeatures(exemplars, reduction, checkpoint);
    const periods = features.map((each) => findPeriods(each, checkpoint));
    return { features, x: periods.map(({ x }) => x), y: periods.map(({ y }) => y) };
  };
  const unlevelled = measure(originals);
  // Always starts from the originals, so that the blur of resampling does not add up.
  const levelAndStretch = (scaleOf: (axis: Axis, k: number) => number) =>
    originals.map((original, k) =>
      AXES.reduce((exemplar, axis) => {
        const scale = scaleOf(axis, k);
        const slant = unlevelled[axis][k]?.slant ?? 0;
        if (scale === 1 && slant === 0) return exemplar;
        return warpAlong(exemplar, axis, affineWarp(exemplar, axis, scale, slant), checkpoint);
      }, original),
    );

  const isLevelled = [...unlevelled.x, ...unlevelled.y].some((period) => period?.slant);
  const levelled = isLevelled ? levelAndStretch(() => 1) : originals;
  // A slant hides how the courses are staggered, so they are measured again without it.
  const measured = isLevelled ? measure(levelled) : unlevelled;
  const courses: Courses = {};
  const scales = { x: originals.map(() => 1), y: originals.map(() => 1) };
  for (const axis of AXES) {
    const [period] = measured[axis];
    if (!period) continue;
    const side = canvas[SIDE[axis]];
    const repeats = Math.max(1, Math.round(side / (period.length * period.perRepeat)));
    const canvasLength = wrap[axis] ? side / repeats / period.perRepeat : period.length;
    const wanted = measured[axis].map((each) => (each ? canvasLength / each.length : Infinity));
    if (wanted.some((scale) => Math.max(scale, 1 / scale) > MAX_STRETCH)) continue;
    const isCloseEnough = wanted.every((scale) => Math.abs(scale - 1) * pitch < MAX_DRIFT);
    if (!isCloseEnough) scales[axis] = wanted;
    courses[axis] = { ...period, length: isCloseEnough ? period.length : canvasLength, canvasLength };
  }
  const isStretched = [...scales.x, ...scales.y].some((scale) => scale !== 1);
  const exemplars = isStretched ? levelAndStretch((axis, k) => scales[axis][k]) : levelled;
  const features = isStretched ? computeFeatures(exemplars, reduction, checkpoint) : measured.features;
  return { exemplars, features, courses, stretch: { x: scales.x[0], y: scales.y[0] }, isLevelled };
}

/** A scale and a shear along one axis. It crops the wedges at the ends that the shear would leave empty. */
function affineWarp(exemplar: Size, axis: Axis, scale: number, slant: number): Warp {
  const wedge = Math.ceil((Math.abs(slant) * exemplar[BREADTH[axis]]) / 2);
  const length = Math.floor((exemplar[SIDE[axis]] - 2 * wedge) * scale);
  return { coordinates: Float64Array.from({ length }, (_, i) => wedge + (i + 0.5) / scale - 0.5), slant };
}
