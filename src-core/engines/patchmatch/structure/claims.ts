import { MARKED } from '../../../image/mask';
import type { SourceMap } from '../../../image/source-map';
import { MAX_WARPED_PATCHES, type WarpField } from '../../../image/warp';
import { centreOf, type Box } from '../../../numeric/box';
import { compose, invert, MATRIX_LENGTH, translation, type Matrix3 } from '../../../numeric/matrix3';
import type { Arena } from '../../../runtime/arena';
import { addressOf } from '../../../runtime/wasm';
import { countInvalid } from '../nnf/source';
import { toPhoto, type RegionPyramids, type Task } from '../region-pyramids';
import { plainLabels } from './grain';
import { stepAt } from './generators';
import bindStructure from './structure.generated';

/** A region's warp field has room for this many transforms. */
export const MAX_LABELS = 2 ** 13;

/** A transform is replaced by a shift that it stays within this many pixels of. */
const MAX_SNAP = 0.6;

/** The pixels of a hole that a line, a repeat or a large piece fills instead of PatchMatch, in the finest level of the pyramid. */
export class Claims {
  /** For each pixel of `box`, the index of its transform, or 0: for the new claims, and for those that have been drawn. */
  readonly labels: Uint16Array;
  readonly drawn: Uint16Array;
  hasNew = false;
  /** How sure each claim is, from 0 to 255. */
  readonly confidence: Uint8Array;
  readonly transforms: Matrix3[] = [translation(0, 0)];
  readonly patches = [0];
  private patchCount = 0;

  constructor(
    arena: Arena,
    readonly box: Box,
  ) {
    this.labels = arena.zeros(Uint16Array, box.width * box.height);
    this.drawn = arena.zeros(Uint16Array, box.width * box.height);
    this.confidence = arena.zeros(Uint8Array, box.width * box.height);
  }

  get isEmpty(): boolean {
    return this.transforms.length === 1;
  }

  /** The numbers come round again, which at worst leaves a seam between two patches uncorrected. */
  newPatch(): number {
    return 1 + (this.patchCount++ % MAX_WARPED_PATCHES);
  }

  /** The label for a transform from the hole to its source, or 0 if there is no room for another. */
  add(transform: Matrix3, patch: number): number {
    if (this.transforms.length === MAX_LABELS) return 0;
    this.hasNew = true;
    this.patches.push(patch);
    return this.transforms.push(transform) - 1;
  }

  /** The transforms, one after another, for WebAssembly. */
  matrices(arena: Arena): Float64Array {
    const matrices = arena.take(Float64Array, MATRIX_LENGTH * this.transforms.length);
    this.transforms.forEach((matrix, k) => matrices.set(matrix, MATRIX_LENGTH * k));
    return matrices;
  }
}

/** Draws the new claims into the pyramid's image, whose levels are then out of date, and counts their pixels. */
export function drawClaims(
  arena: Arena,
  claims: Claims,
  { pyramid, usable, wanted }: RegionPyramids,
  checkpoint: () => void,
): number {
  const { samples, coverage, width, height, channels } = pyramid.image;
  const { box, labels } = claims;
  const release = arena.mark();
  const invalidCounts = countInvalid(arena, usable[0], checkpoint);
  const transforms = claims.matrices(arena);
  const wasm = bindStructure(arena.memory);
  let drawn = 0;
  for (let y = 0; y < box.height; y++) {
    if (y % 64 === 0) checkpoint();
    drawn += wasm.drawClaims(
      addressOf(labels, y * box.width),
      addressOf(claims.drawn, y * box.width),
      box.x,
      box.y + y,
      box.width,
      addressOf(transforms),
      addressOf(invalidCounts),
      addressOf(samples),
      addressOf(coverage),
      addressOf(wanted[0].bytes),
      width,
      height,
      channels,
    );
  }
  release();
  claims.hasNew = false;
  return drawn;
}

/** Writes the claims into the region's warp field at full size, and the nearest whole pixels into the map. Their lighting is not in doubt. */
export function recordClaims(
  claims: Claims,
  { view, pyramid }: RegionPyramids,
  { task: { hole }, map, uncertainty }: { task: Task; map: SourceMap; uncertainty: Uint8Array },
  field: WarpField,
  checkpoint: () => void,
): void {
  const forward = toPhoto(view);
  const back = invert(forward);
  claims.transforms.forEach((matrix, k) => field.transforms.set(compose(forward, matrix, back), MATRIX_LENGTH * k));
  field.patches.set(claims.patches);
  const { box, labels, transforms: m } = field;
  const isPlain = plainLabels(claims, pyramid.halves[0]);
  const shift = Math.log2(view.reduction);
  for (let y = box.y; y < box.y + box.height; y++) {
    if (y % 64 === 0) checkpoint();
    const row = (((y - view.y) >> shift) - claims.box.y) * claims.box.width - claims.box.x;
    for (let x = box.x, at = y * map.width + x, i = (y - box.y) * box.width; x < box.x + box.width; x++, at++, i++) {
      const label = claims.drawn[row + ((x - view.x) >> shift)];
      if (label === 0 || hole.samples[at] !== MARKED) continue;
      if (!isPlain[label]) labels[i] = label;
      uncertainty[at] = 0;
      const k = MATRIX_LENGTH * label;
      const w = m[k + 6] * (x + 0.5) + m[k + 7] * (y + 0.5) + m[k + 8];
      const u = (m[k] * (x + 0.5) + m[k + 1] * (y + 0.5) + m[k + 2]) / w;
      const v = (m[k + 3] * (x + 0.5) + m[k + 4] * (y + 0.5) + m[k + 5]) / w;
      map.input[at] = 1;
      map.position[at] = Math.floor(v) * map.width + Math.floor(u);
    }
  }
}

/** A shift by whole pixels in place of a transform that is all but one in `box`, so that nothing is resampled. */
export function snapped(transform: Matrix3, box: Box): Matrix3 {
  const centre = centreOf(box);
  const step = stepAt(transform, centre);
  const [x, y] = [Math.round(step.x), Math.round(step.y)];
  const misses = [-0.35, 0.35].flatMap((across) =>
    [-0.35, 0.35].map((down) => {
      const own = stepAt(transform, { x: centre.x + across * box.width, y: centre.y + down * box.height });
      return Math.hypot(own.x - x, own.y - y);
    }),
  );
  return Math.max(...misses) < MAX_SNAP ? translation(x, y) : transform;
}
