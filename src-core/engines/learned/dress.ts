// Dresses grown cells in the samples' pixels: block by block, the piece whose cells are most like them is laid down.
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
import { Quilt, type Piece } from './quilt';
import type { Cells } from './rule';
import type { Samples } from './samples';
import { Wear } from './wear';

/** The side of a block in cells, at the lowest and the highest realism. */
const [SMALLEST_BLOCK, LARGEST_BLOCK] = [5, 23];
/** Smaller blocks would be all seam. */
const FEWEST_PIXELS = 12;
/** At the highest realism, agreeing with the pieces already laid counts this much more than following the cells. */
const MOST_AGREEMENT = 16;
const RANDOM_TRIES = 200;
const SEAM_REACH = 6;

export interface Dressing {
  /** In pixels. */
  size: Size;
  wrap: Wrap;
  seed: number;
  /** From 0, where pieces are small and follow the cells, to 1, where they are large and follow each other. */
  realism: number;
}

export function dressCells(
  cells: Cells,
  colourCount: number,
  sources: Picture[],
  samples: Samples,
  { size, wrap, seed, realism }: Dressing,
  work: Work,
): Collage {
  const { cellSize, palette } = samples;
  // A saved rule may have more colours than the samples.
  const stretch = (palette.length / SHADE - 1) / Math.max(1, colourCount - 1);
  const room = Math.max(...samples.cells.map(({ width, height }) => Math.min(width, height)));
  const block = Math.round(SMALLEST_BLOCK + realism * (LARGEST_BLOCK - SMALLEST_BLOCK));
  const side = Math.min(Math.max(block, Math.ceil(FEWEST_PIXELS / cellSize)), Math.max(2, room >> 1));
  const lap = Math.max(1, Math.round(side / 4));
  const agreement = MOST_AGREEMENT ** realism;
  const usable = samples.cells.flatMap(({ width, height }, source) => (Math.min(width, height) >= side ? source : []));
  const quilt = new Quilt(
    size,
    sources.map((source) => ({ ...source, tones: luminance(source) })),
    wrap,
    side * cellSize,
    lap * cellSize,
  );
  const random = new Random(seed, 1);
  const wanted = new Float32Array(SHADE * side * side);
  const wear = new Wear(samples.cells, side);
  const weights = new Float32Array(side * side);

  /** What each cell of the block should look like: the grown colour, and what earlier pieces have laid there. */
  function aim(left: number, top: number): void {
    for (let i = 0; i < weights.length; i++) {
      const pixel = quilt.indexOf(
        left + (i % side) * cellSize + (cellSize >> 1),
        top + Math.floor(i / side) * cellSize + (cellSize >> 1),
      );
      weights[i] = pixel < 0 ? 0 : 1;
      if (pixel < 0) continue;
      const colour = Math.round(stretch * cells.colours[cellOf(pixel, size.width, cells)]);
      for (let c = 0; c < SHADE; c++) wanted[SHADE * i + c] = palette[SHADE * colour + c];
      const source = quilt.map.input[pixel] - 1;
      if (source < 0) continue;
      const laid = samples.cells[source];
      const at = SHADE * cellOf(quilt.map.position[pixel], sources[source].width, laid);
      weights[i] += agreement;
      for (let c = 0; c < SHADE; c++)
        wanted[SHADE * i + c] = (wanted[SHADE * i + c] + agreement * laid.shades[at + c]) / weights[i];
    }
  }

  function cellOf(pixel: number, width: number, grid: Size): number {
    const [x, y] = [Math.floor((pixel % width) / cellSize), Math.floor(pixel / width / cellSize)];
    return Math.min(y, grid.height - 1) * grid.width + Math.min(x, grid.width - 1);
  }

  function search(leads: Piece[]): Piece {
    let best = { source: usable[0], x: 0, y: 0 };
    let least = Infinity;
    const consider = (source: number, x: number, y: number) => {
      const { width, height, shades } = samples.cells[source];
      if (x < 0 || y < 0 || x + side > width || y + side > height) return;
      const worn = 1 + realism * wear.of(source, x, y);
      let cost = 0;
      for (let row = 0, i = 0; row < side && cost < least; row++) {
        for (let at = SHADE * ((y + row) * width + x), end = i + side; i < end; i++, at += SHADE) {
          cost += worn * weights[i] * shadeDistance(wanted, SHADE * i, shades, at);
        }
      }
      if (cost >= least) return;
      least = cost;
      best = { source, x, y };
    };
    for (const { source, x, y } of leads) consider(source, Math.round(x / cellSize), Math.round(y / cellSize));
    for (let i = 0; i < RANDOM_TRIES; i++) {
      const source = usable[random.below(usable.length)];
      const { width, height } = samples.cells[source];
      consider(source, random.below(width - side + 1), random.below(height - side + 1));
    }
    for (let from: Piece | undefined; from !== best;) {
      from = best;
      for (const { x, y } of AROUND) consider(from.source, from.x + x, from.y + y);
    }
    wear.add(best.source, best.x, best.y);
    return { source: best.source, x: best.x * cellSize, y: best.y * cellSize };
  }

  const step = (side - lap) * cellSize;
  const collage = { map: quilt.map, sources };
  for (let top = 0; top < size.height; top += step) {
    work.progress(top / size.height);
    for (let left = 0; left < size.width; left += step) {
      work.checkpoint();
      aim(left, top);
      quilt.lay(left, top, search(quilt.continuations(left, top)), cellSize >> 1);
    }
  }
  // Evening out a join between a solid piece and a clear one would uncover hidden colour.
  if (sources.some(hiddenPixels)) return collage;
  return { ...collage, correctSeams: seamCorrection({ guides: sources, decayLength: SEAM_REACH, wrap }) };
}

const AROUND: Point[] = [-1, 0, 1].flatMap((y) => [-1, 0, 1].flatMap((x) => (x || y ? { x, y } : [])));
