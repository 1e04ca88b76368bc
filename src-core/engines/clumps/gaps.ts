// The joints of two pavings hardly ever coincide, so a border that spares the stones of one cuts those of the other.
// A stone that would be cut is left out, and its place is filled with what its own joints are made of (bed.ts).
import { changeAllMaps, type Picture } from '../../image/picture';
import { copyRaster, type Raster } from '../../image/raster';
import type { LabelPlane } from '../relief';
import type { Size } from '../../numeric/box';
import { eachRun, NICK } from './whole-stones';

/** A paving that gives way to the stones of another. */
export interface Infill {
  texture: number;
  stones: LabelPlane;
}

export interface BeddedInfill extends Infill {
  /** Its layer as it would be with every stone taken out. */
  bed: Picture;
}

/** Marks the stones of which the labels show a part, but not all. */
export function cutStones({ texture, stones }: Infill, size: Size, labels: Uint8Array, checkpoint: () => void) {
  const [areas, shown] = [new Uint32Array(stones.count), new Uint32Array(stones.count)];
  eachRun(stones, size, checkpoint, (stone, from, to) => {
    let count = 0;
    for (let i = from; i < to; i++) count += Number(labels[i] === texture + 1);
    shown[stone] += count;
    areas[stone] += to - from;
  });
  return Uint8Array.from(shown, (count, stone) => Number(count > 0 && count < (1 - NICK) * areas[stone]));
}

/** Copies the marked stones' places from `source` to `target`, which has the same size and format. */
export function copyStones(
  target: Raster,
  source: Raster,
  stones: LabelPlane,
  marks: Uint8Array,
  checkpoint: () => void,
) {
  const { channels } = target;
  eachRun(stones, target, checkpoint, (stone, from, to) => {
    if (marks[stone]) target.samples.set(source.samples.subarray(from * channels, to * channels), from * channels);
  });
}

/** The layers, with the bed in the place of each stone that the labels cut. */
export function withGapsFilled(layers: Picture[], infills: BeddedInfill[], labels: Uint8Array, checkpoint: () => void) {
  return layers.map((layer, k) => {
    const infill = infills.find(({ texture }) => texture === k);
    const cut = infill && cutStones(infill, layer, labels, checkpoint);
    if (!infill || !cut?.includes(1)) return layer;
    return changeAllMaps(layer, (raster, role) => {
      const filled = copyRaster(raster);
      copyStones(filled, raster === layer ? infill.bed : infill.bed.maps![role!], infill.stones, cut, checkpoint);
      return filled;
    });
  });
}
