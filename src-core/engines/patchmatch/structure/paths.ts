import type { Point } from '../../../numeric/box';
import type { Analysis } from './analysis';
import { directionOf, distanceBetween } from './edges';
import { FRAME_FLOATS } from './layout';

/** A curve to lay a tube along, in pixels of an analysed level. */
export interface Path {
  analysis: Analysis;
  /** For each pixel of its length, an x, a y and a unit tangent. */
  frames: Float32Array;
  minRadius: number;
  maxRadius: number;
  /** It gets no tube if more than this fraction of it is patterned. */
  maxPattern: number;
  /** The step in colour across it. */
  contrast: number;
}

/** A drawn line is carried on straight for this many pixels at both ends, so that there is some of it to copy. */
const RUN_OUT = 48;
/** About the contrast of a clear edge, as a drawn line's is not measured. */
const USUAL_CONTRAST = 100;

/** Evenly spaced frames along a line through the points, after so many passes of smoothing. */
export function pathThrough(points: Point[], passes: number): Float32Array {
  let xs = [points[0].x];
  let ys = [points[0].y];
  for (let k = 1, ahead = 1; k < points.length; k++) {
    const from = points[k - 1];
    const to = points[k];
    const length = distanceBetween(from, to);
    for (; ahead <= length; ahead++) {
      xs.push(from.x + ((to.x - from.x) * ahead) / length);
      ys.push(from.y + ((to.y - from.y) * ahead) / length);
    }
    ahead -= length;
  }
  for (let pass = 0; pass < passes; pass++) {
    xs = smoothed(xs, 2 << pass);
    ys = smoothed(ys, 2 << pass);
  }
  const frames = new Float32Array(FRAME_FLOATS * xs.length);
  for (let k = 0, at = 0; k < xs.length; k++, at += FRAME_FLOATS) {
    const before = Math.max(0, k - 4);
    const after = Math.min(xs.length - 1, k + 4);
    const dx = xs[after] - xs[before];
    const dy = ys[after] - ys[before];
    const length = Math.sqrt(dx * dx + dy * dy);
    frames[at] = xs[k];
    frames[at + 1] = ys[k];
    frames[at + 2] = length > 0 ? dx / length : 1;
    frames[at + 3] = length > 0 ? dy / length : 0;
  }
  return frames;
}

function smoothed(values: number[], span: number): number[] {
  return values.map((value, k) => {
    const step = Math.min(span, k, values.length - 1 - k);
    return (values[k - step] + value + values[k + step]) / 3;
  });
}

/** The path of a line that the artist drew, or none if it misses this region's hole. */
export function drawnPath(analysis: Analysis, drawn: Point[], minRadius: number): Path | undefined {
  const points = drawn.filter((point, k) => k === 0 || distanceBetween(point, drawn[k - 1]) > 0);
  if (points.length < 2) return undefined;
  // An end inside the hole is where the artist wants the line to stop.
  const runOut = (end: Point, inner: Point) => {
    const { x, y } = directionOf(inner, end);
    return analysis.isWanted(end.x, end.y) ? [] : [{ x: end.x + RUN_OUT * x, y: end.y + RUN_OUT * y }];
  };
  const frames = pathThrough(
    [...runOut(points[0], points[1]), ...points, ...runOut(points.at(-1)!, points.at(-2)!)],
    0,
  );
  for (let at = 0; at < frames.length; at += FRAME_FLOATS) {
    if (analysis.isWanted(frames[at], frames[at + 1]))
      return { analysis, frames, minRadius, maxRadius: Infinity, maxPattern: 1, contrast: USUAL_CONTRAST };
  }
  return undefined;
}
