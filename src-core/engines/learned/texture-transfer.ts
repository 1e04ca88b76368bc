// Texture transfer (Efros and Freeman): quilts the result from patches of the samples, each chosen to match both the
// grown cells under it and the patches that it overlaps. The search compares cells, not pixels.
import type { Point, Size } from '../../numeric/box';
import { luminance } from '../../image/colour';
import type { Wrap } from '../../numeric/edges';
import { SHADE, shadeDistance } from '../../image/palette';
import type { Picture } from '../../image/picture';
import { Random } from '../../numeric/random';
import { seamCorrection } from '../../image/seams/correction';
import type { Collage } from '../../image/source-map';
import { hiddenPixels } from '../../image/transparency';
import type { Work } from '../../runtime/work';
import { PatchQuilter, type Patch } from './patch-quilter';
import type { IndexedImage } from './rule';
import type { QuantizedSamples } from './samples';
import { UsageCounts } from './usage-counts';

/** The side of a patch in cells, at the lowest and the highest realism. */
const MIN_PATCH_CELLS = 5;
const MAX_PATCH_CELLS = 23;
/** Smaller patches would be all seam. */
const MIN_PATCH_PIXELS = 12;
/** At the highest realism, matching the overlapped patches weighs this many times as much as matching the cells. */
const MAX_OVERLAP_WEIGHT = 16;
const RANDOM_TRIES = 200;
const SEAM_DECAY_LENGTH = 6;

export interface TransferOptions {
  /** In pixels. */
  size: Size;
  wrap: Wrap;
  seed: number;
  /** From 0, where patches are small and follow the cells, to 1, where they are large and follow each other. */
  realism: number;
}

export function transferTexture(
  cells: IndexedImage,
  colourCount: number,
  sources: Picture[],
  samples: QuantizedSamples,
  { size, wrap, seed, realism }: TransferOptions,
  work: Work,
): Collage {
  const { cellSize, palette } = samples;
  // A saved rule may have more colours than the samples.
  const paletteScale = (palette.length / SHADE - 1) / Math.max(1, colourCount - 1);
  const sampleSide = Math.max(...samples.cells.map(({ width, height }) => Math.min(width, height)));
  const preferredSide = Math.round(MIN_PATCH_CELLS + realism * (MAX_PATCH_CELLS - MIN_PATCH_CELLS));
  const side = Math.min(Math.max(preferredSide, Math.ceil(MIN_PATCH_PIXELS / cellSize)), Math.max(2, sampleSide >> 1));
  const overlap = Math.max(1, Math.round(side / 4));
  const overlapWeight = MAX_OVERLAP_WEIGHT ** realism;
  const usable = samples.cells.flatMap(({ width, height }, source) => (Math.min(width, height) >= side ? source : []));
  const quilter = new PatchQuilter(
    size,
    sources.map((source) => ({ ...source, tones: luminance(source) })),
    wrap,
    side * cellSize,
    overlap * cellSize,
  );
  const random = new Random(seed, 1);
  const target = new Float32Array(SHADE * side * side);
  const usage = new UsageCounts(samples.cells, side);
  const weights = new Float32Array(side * side);

  /**
   * Fills `target` and `weights`: for each cell of the patch, a weighted mean of the grown colour and what is there.
   */
  function loadTarget(left: number, top: number): void {
    for (let i = 0; i < weights.length; i++) {
      const pixel = quilter.indexOf(
        left + (i % side) * cellSize + (cellSize >> 1),
        top + Math.floor(i / side) * cellSize + (cellSize >> 1),
      );
      weights[i] = pixel < 0 ? 0 : 1;
      if (pixel < 0) continue;
      const colour = Math.round(paletteScale * cells.colours[cellOf(pixel, size.width, cells)]);
      for (let c = 0; c < SHADE; c++) target[SHADE * i + c] = palette[SHADE * colour + c];
      const source = quilter.map.input[pixel] - 1;
      if (source < 0) continue;
      const placed = samples.cells[source];
      const at = SHADE * cellOf(quilter.map.position[pixel], sources[source].width, placed);
      weights[i] += overlapWeight;
      for (let c = 0; c < SHADE; c++)
        target[SHADE * i + c] = (target[SHADE * i + c] + overlapWeight * placed.shades[at + c]) / weights[i];
    }
  }

  function cellOf(pixel: number, width: number, grid: Size): number {
    const [x, y] = [Math.floor((pixel % width) / cellSize), Math.floor(pixel / width / cellSize)];
    return Math.min(y, grid.height - 1) * grid.width + Math.min(x, grid.width - 1);
  }

  /** Tries the candidates and random patches, then descends to a local minimum. It takes and gives pixel positions. */
  function search(candidates: Patch[]): Patch {
    let best = { source: usable[0], x: 0, y: 0 };
    let least = Infinity;
    const consider = (source: number, x: number, y: number) => {
      const { width, height, shades } = samples.cells[source];
      if (x < 0 || y < 0 || x + side > width || y + side > height) return;
      const usagePenalty = 1 + realism * usage.relativeUse(source, x, y);
      let cost = 0;
      for (let row = 0, i = 0; row < side && cost < least; row++) {
        for (let at = SHADE * ((y + row) * width + x), end = i + side; i < end; i++, at += SHADE) {
          cost += usagePenalty * weights[i] * shadeDistance(target, SHADE * i, shades, at);
        }
      }
      if (cost >= least) return;
      least = cost;
      best = { source, x, y };
    };
    for (const { source, x, y } of candidates) consider(source, Math.round(x / cellSize), Math.round(y / cellSize));
    for (let i = 0; i < RANDOM_TRIES; i++) {
      const source = usable[random.below(usable.length)];
      const { width, height } = samples.cells[source];
      consider(source, random.below(width - side + 1), random.below(height - side + 1));
    }
    for (let from: Patch | undefined; from !== best;) {
      from = best;
      for (const { x, y } of AROUND) consider(from.source, from.x + x, from.y + y);
    }
    usage.add(best.source, best.x, best.y);
    return { source: best.source, x: best.x * cellSize, y: best.y * cellSize };
  }

  const step = (side - overlap) * cellSize;
  const collage = { map: quilter.map, sources };
  for (let top = 0; top < size.height; top += step) {
    work.progress(top / size.height);
    for (let left = 0; left < size.width; left += step) {
      work.checkpoint();
      loadTarget(left, top);
      quilter.place(left, top, search(quilter.continuations(left, top)), cellSize >> 1);
    }
  }
  // Correcting a seam between an opaque patch and a transparent one would uncover hidden colour.
  if (sources.some(hiddenPixels)) return collage;
  return { ...collage, correctSeams: seamCorrection({ guides: sources, decayLength: SEAM_DECAY_LENGTH, wrap }) };
}

const AROUND: Point[] = [-1, 0, 1].flatMap((y) => [-1, 0, 1].flatMap((x) => (x || y ? { x, y } : [])));
