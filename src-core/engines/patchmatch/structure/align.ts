import type { Box, Point } from '../../../numeric/box';
import { solveLinear } from '../../../numeric/linear';
import { compose, conjugate, invert, MATRIX_LENGTH, project, type Matrix3 } from '../../../numeric/matrix3';
import { addressOf } from '../../../runtime/wasm';
import type { Analysis } from './analysis';
import { directionOf } from './edges';
import { EQUATION_FLOATS, SAMPLE_FLOATS, UNKNOWNS } from './layout';

/** As a radius: every sample. */
export const ALL = Infinity;
/** Steps on every sample, which end early once they are small. */
export const POLISH = [ALL, ALL, ALL, ALL, ALL];

/** A step runs along lines if less than this of the squared gradient lies in its direction. It is then damped by `HOLD`. */
const RIDGE = 0.2;
const HOLD = 0.25;

export interface Aligned {
  /** In positions of the finest level. */
  transform: Matrix3;
  /** From 0 to 1, how much of the samples' gradient the transform lays on its like. */
  fit: number;
  /** The fraction of the samples that land on known pixels. */
  overlap: number;
}

/** Samples of what surrounds a part of the hole, at one level, which homographies are aligned on (Lucas and Kanade). */
export class Aligner {
  readonly samples: Float32Array;
  readonly count: number;
  private readonly matrix: Float32Array;
  private readonly row: Float32Array;
  private readonly equations: Float32Array;
  private readonly fromFinest: Matrix3;

  /** `box` is in pixels of the level. About `most` samples are taken from it, of which `keeps` may refuse some. */
  constructor(
    readonly analysis: Analysis,
    readonly box: Box,
    most: number,
    keeps: (x: number, y: number) => boolean = () => true,
  ) {
    const { arena } = analysis;
    const side = Math.max(2, Math.round(Math.sqrt((box.width * box.height) / most)));
    const samples = arena.take(
      Float32Array,
      SAMPLE_FLOATS * Math.ceil(box.width / side) * Math.ceil(box.height / side),
    );
    const picked = analysis
      .wasm()
      .pickSamples(box.x, box.y, box.x + box.width, box.y + box.height, side, addressOf(samples));
    this.count = 0;
    for (let at = 0; at < SAMPLE_FLOATS * picked; at += SAMPLE_FLOATS) {
      if (keeps(samples[at], samples[at + 1])) samples.copyWithin(SAMPLE_FLOATS * this.count++, at, at + SAMPLE_FLOATS);
    }
    this.samples = samples;
    this.matrix = arena.take(Float32Array, MATRIX_LENGTH);
    this.row = arena.take(Float32Array, EQUATION_FLOATS);
    this.equations = arena.take(Float32Array, EQUATION_FLOATS * (UNKNOWNS + 1));
    this.fromFinest = invert(analysis.toFinest);
  }

  /** One step for each of `radii`, on the samples within that many of this level's pixels of `centre`. It gives up below `minFit`. */
  refine(transform: Matrix3, centre: Point, radii: number[], minFit = 0): Aligned {
    const { equations, analysis } = this;
    const wasm = analysis.wasm();
    const { x, y } = project(this.fromFinest, centre.x, centre.y);
    let matrix = compose(this.fromFinest, transform, analysis.toFinest);
    let bias = 0;
    let fit = 0;
    let overlap = 0;
    const normal = new Float64Array(UNKNOWNS * UNKNOWNS);
    const step = new Float64Array(UNKNOWNS);
    for (const radius of radii) {
      const whole = (this.box.width + this.box.height) / 4;
      const unit = Math.min(radius, whole);
      // A small window says little about scale, and less about perspective.
      const narrowness = whole / unit;
      this.matrix.set(matrix);
      equations.fill(0);
      wasm.addAlignment(
        addressOf(this.samples),
        this.count,
        addressOf(this.matrix),
        x,
        y,
        radius,
        unit,
        bias,
        12,
        addressOf(this.row),
        addressOf(equations),
      );
      const totals = EQUATION_FLOATS * UNKNOWNS;
      if (equations[totals] < 12) return { transform: conjugate(matrix, analysis.toFinest), fit: 0, overlap: 0 };
      overlap = equations[totals] / this.count;
      fit = equations[totals + 2] / (equations[totals + 1] + 1);
      if (fit < minFit && radius > radii[0]) break;
      // Damping keeps what the samples leave open, such as a slide along parallel lines, where it is.
      const damping = 0.01 * (equations[0] + equations[EQUATION_FLOATS + 1]) + 1;
      for (let i = 0; i < UNKNOWNS; i++) {
        for (let j = 0; j < UNKNOWNS; j++) normal[UNKNOWNS * i + j] = equations[EQUATION_FLOATS * i + j];
        normal[UNKNOWNS * i + i] +=
          i === UNKNOWNS - 1 ? 1 : damping * (i < 2 ? 1 : i < 6 ? narrowness : narrowness ** 2);
        step[i] = equations[EQUATION_FLOATS * i + UNKNOWNS];
      }
      // Along lines, any grain fits best with no step at all, so the step's length is held much more firmly.
      const { x: u, y: v } = directionOf({ x, y }, project(matrix, x, y));
      const trace = equations[0] + equations[EQUATION_FLOATS + 1];
      const alongStep = u * u * equations[0] + 2 * u * v * equations[1] + v * v * equations[EQUATION_FLOATS + 1];
      const hold = alongStep < RIDGE * trace ? HOLD * trace : 0;
      for (const [at, factor] of [
        [0, u * u],
        [1, u * v],
        [UNKNOWNS, u * v],
        [UNKNOWNS + 1, v * v],
      ])
        normal[at] += hold * factor;
      solveLinear(normal, [step]);
      const change = [unit + step[2], step[3], step[0], step[4], unit + step[5], step[1], step[6], step[7], unit].map(
        (value) => value / unit,
      );
      matrix = compose(matrix, [unit, 0, x, 0, unit, y, 0, 0, 1], invert(change), [
        1 / unit,
        0,
        -x / unit,
        0,
        1 / unit,
        -y / unit,
        0,
        0,
        1,
      ]);
      bias += step[UNKNOWNS - 1];
      if (radius === ALL && step.subarray(0, UNKNOWNS - 1).every((value) => Math.abs(value) < 0.08)) break;
    }
    return { transform: conjugate(matrix, analysis.toFinest), fit, overlap };
  }
}
