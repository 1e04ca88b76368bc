// A layer in the live view. A tint is applied as the engine applies it. A new scale or rotation needs a new layer,
// which takes seconds to grow, so until then the present one is scaled and turned about the middle of the view.
import { isNormalMap } from '../../image/picture';
import type { Size } from '../../numeric/box';
import { fold, wrap as wrapAround, type Wrap } from '../../numeric/edges';
import type { Arena } from '../../runtime/arena';
import { Stage, type Task } from '../../runtime/stages';
import { addressOf } from '../../runtime/wasm';
import type { LayersPlan, LayerTraits } from './layers';
import { PLACE_BITS, RGBA_BYTES } from './layout';
import { scaleOf, type Pose } from './pose';
import { inFixedPoint, keepingGrey, tintMatrix, type ColourMatrix, type Tint } from './tint';
import bindTreat from './treat.generated';
import { takePadded } from './upsample';

type Area = Size & { wrap: Wrap };

/** Milliseconds for a megapixel. */
export const WARP_COSTS = { pixels: 7, bytes: 2.5 };
const RECOLOUR_COST = 1.5;

/** What takes a layer from the pose that it was made in to that of the plan. Undefined if they are the same. */
export function changeOfPose({ origin }: Pick<LayerTraits, 'origin'>, pose: Pose, plan: LayersPlan): Pose | undefined {
  const change = { scale: scaleOf(origin, pose, plan) / origin.scale, rotation: pose.rotation - origin.rotation };
  return change.scale === 1 && change.rotation % 360 === 0 ? undefined : change;
}

/** One map of one layer, as 8-bit RGBA. */
export class LiveLayer {
  /** In the arena. */
  pixels: Uint8Array;
  /** Names what `pixels` holds once the last `update` has run. */
  key = '';
  private readonly stage = new Stage();
  private readonly original: Uint8Array;
  private readonly treated: Uint8Array;

  /** `aboutGrey` is as for `tinted`. */
  constructor(
    private readonly arena: Arena,
    pixels: Uint8Array,
    private readonly area: Area,
    private readonly role: string | undefined,
    private readonly aboutGrey = false,
  ) {
    this.pixels = this.original = arena.copyIn(pixels);
    this.treated = takePadded(arena, Uint8Array, pixels.length);
  }

  update(tint: Tint, change: Pose | undefined): Task[] {
    const { arena, original, treated, area, role } = this;
    const matrix =
      change && isNormalMap(role) ? turningOfNormals(change, role) : tintMatrix(tint, role, this.aboutGrey);
    const count = original.length / RGBA_BYTES;
    const cost = ((change ? WARP_COSTS.pixels : 0) + (matrix ? RECOLOUR_COST : 0)) * (count / 1e6);
    this.key = JSON.stringify([matrix, change]);
    return this.stage.due(this.key, cost, () => {
      this.pixels = change ? warp(arena, treated, original, area, change) : original;
      if (!matrix) return;
      const release = arena.mark();
      const entries = arena.take(Int32Array, 12);
      entries.set(inFixedPoint(matrix).flat());
      bindTreat(arena.memory).recolour(addressOf(treated), addressOf(this.pixels), count, addressOf(entries));
      this.pixels = treated;
      release();
    });
  }
}

/** As `rotateNormals` in pose.ts. */
function turningOfNormals({ rotation }: Pose, role: string | undefined): ColourMatrix {
  const angle = ((role === 'normal' ? -rotation : rotation) * Math.PI) / 180;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return keepingGrey([
    [cos, -sin, 0],
    [sin, cos, 0],
    [0, 0, 1],
  ]);
}

/** Scales and turns RGBA pixels, or a plane of bytes, about the centre. Beyond an edge they wrap, or else are mirrored. */
export function warp(
  arena: Arena,
  target: Uint8Array,
  source: Uint8Array,
  { width, height, wrap }: Area,
  { scale, rotation }: Pose,
): Uint8Array {
  const release = arena.mark();
  const wasm = bindTreat(arena.memory);
  const [cos, sin] = [Math.cos, Math.sin].map((of) => of((rotation * Math.PI) / 180) / scale);
  const tableOf = (side: number, wraps: boolean, step: number) => {
    const table = arena.take(Int32Array, (wraps ? side : 2 * side) + 1);
    for (let i = 0; i < table.length; i++) table[i] = step * fold(i, side, wraps);
    return table;
  };
  const [columns, rows] = [tableOf(width, wrap.x, 1), tableOf(height, wrap.y, width)];
  const [periodU, periodV] = [columns, rows].map(({ length }) => (length - 1) << PLACE_BITS);
  const fixed = (place: number, period: number) => wrapAround(Math.round(place * 2 ** PLACE_BITS), period);
  const [stepU, stepV] = [fixed(cos, periodU), fixed(-sin, periodV)];
  wasm.setUniforms({ stepU, stepV, periodU, periodV, columns: addressOf(columns), rows: addressOf(rows) });
  const rowBytes = source.length / height;
  const warpRow = rowBytes === width ? wasm.warpBytes : wasm.warpPixels;
  const [middleX, middleY] = [(width - 1) / 2, (height - 1) / 2];
  for (let y = 0; y < height; y++) {
    const u = fixed(middleX - middleX * cos + (y - middleY) * sin, periodU);
    const v = fixed(middleY + middleX * sin + (y - middleY) * cos, periodV);
    warpRow(addressOf(target, y * rowBytes), addressOf(source), width, u, v);
  }
  release();
  return target;
}
