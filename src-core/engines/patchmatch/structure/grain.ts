// Resampling softens grain, which then shows beside what was not moved. Grain also hides the steps that taking the
// nearest pixel leaves in an edge, so a grainy patch that is only slightly warped is copied pixel by pixel.
import type { Box } from '../../../numeric/box';
import { translation, type Matrix3 } from '../../../numeric/matrix3';
import { LANES } from '../nnf/layout';
import type { Level } from '../nnf/pyramid';

/** These fields of `Claims`. */
interface Drawn {
  box: Box;
  drawn: Uint16Array;
  patches: number[];
  transforms: Matrix3[];
}

/** The lanes of the gradient energy at full size. */
const ACROSS = 4;
const DOWN = 5;
/** A pixel is grainy with this energy in both directions, which is a mean step of two levels, and a patch if this fraction of it is. */
const GRAIN = 40;
const GRAINY = 0.8;
/** A warp is slight if its linear part is within this of the identity. Its normals then need not be turned. */
const SLIGHT = 0.12;
const STRIDE = 4;

/** For each label, whether it is an ordinary part of the map. `half` is the pyramid's second level. */
export function plainLabels({ box, drawn, patches, transforms }: Drawn, half: Level): boolean[] {
  const [counts, grainy] = [0, 1].map(() => new Int32Array(Math.max(...patches) + 1));
  for (let y = 0; y < box.height; y += STRIDE) {
    for (let x = y % 3; x < box.width; x += STRIDE) {
      const label = drawn[y * box.width + x];
      if (label === 0) continue;
      const m = transforms[label];
      const [left, top] = [box.x + x + 0.5, box.y + y + 0.5];
      const w = 2 * (m[6] * left + m[7] * top + m[8]);
      const at =
        LANES *
        ((((m[3] * left + m[4] * top + m[5]) / w) | 0) * half.width + (((m[0] * left + m[1] * top + m[2]) / w) | 0));
      counts[patches[label]]++;
      if (Math.min(half.pixels[at + ACROSS], half.pixels[at + DOWN]) > GRAIN) grainy[patches[label]]++;
    }
  }
  const isGrainy = (patch: number) => grainy[patch] > GRAINY * counts[patch];
  return transforms.map((matrix, label) => isWholeShift(matrix) || (isSlight(matrix) && isGrainy(patches[label])));
}

function isWholeShift(matrix: Matrix3): boolean {
  const shift = translation(Math.round(matrix[2]), Math.round(matrix[5]));
  return matrix.every((value, k) => Math.abs(value - shift[k]) < 1e-9);
}

function isSlight([a, b, , c, d, , g, h, i]: Matrix3): boolean {
  return g === 0 && h === 0 && Math.max(Math.abs(a - i), Math.abs(b), Math.abs(c), Math.abs(d - i)) < SLIGHT * i;
}
