// The joints of two pavings hardly ever coincide, so a border that spares the stones of one cuts those of the other.
// A stone that would be cut is left out, and its place is filled with what its own joints are made of (bed.ts).
import { changeAllMaps, type Picture } from '../../image/picture';
import { copyRaster, type Raster, type Samples } from '../../image/raster';
import type { StoneRuns } from './stone-runs';
import { NICK } from './whole-stones';

/** A paving that gives way to the stones of another. */
export interface Infill {
  texture: number;
  runs: StoneRuns;
}

export interface BeddedInfill extends Infill {
  /** Its layer as it would be with every stone taken out. */
  bed: Picture;
}

/** Marks the stones of which the labels show a part, but not all. */
export function cutStones({ texture, runs: { count, stones, ends } }: Infill, labels: Uint8Array): Uint8Array {
  const [areas, shown] = [new Uint32Array(count), new Uint32Array(count)];
  for (let run = 0, i = 0; run < ends.length; run++) {
    let own = 0;
    areas[stones[run]] += ends[run] - i;
    for (const end = ends[run]; i < end; i++) own += Number(labels[i] === texture + 1);
    shown[stones[run]] += own;
  }
  return Uint8Array.from(shown, (count, stone) => Number(count > 0 && count < (1 - NICK) * areas[stone]));
}

/** Copies the marked stones' places from `source` to `target`, which has the same size and format. */
export function copyStones(
  { samples, channels }: Raster,
  source: Samples,
  { stones, ends }: StoneRuns,
  marks: Uint8Array,
): void {
  for (let run = 0, start = 0; run < ends.length; start = ends[run++]) {
    if (marks[stones[run]]) samples.set(source.subarray(start * channels, ends[run] * channels), start * channels);
  }
}

/** The layers, with the bed in the place of each stone that the labels cut. */
export function withGapsFilled(layers: Picture[], infills: BeddedInfill[], labels: Uint8Array, checkpoint: () => void) {
  return layers.map((layer, k) => {
    const infill = infills.find(({ texture }) => texture === k);
    const cut = infill && cutStones(infill, labels);
    if (!infill || !cut?.includes(1)) return layer;
    return changeAllMaps(layer, (raster, role) => {
      checkpoint();
      const filled = copyRaster(raster);
      copyStones(filled, (raster === layer ? infill.bed : infill.bed.maps![role!]).samples, infill.runs, cut);
      return filled;
    });
  });
}
