// Each height map fills its own range, so side by side one texture would be a pit and another a plateau. Here they are
// stacked instead: a texture that covers another starts at that one's surface, and rises from it towards its own level.
import { colourChannels, whiteOf, type Raster } from '../../image/raster';
import { wrapOrClamp } from '../../numeric/edges';
import type { Arena } from '../../runtime/arena';
import { addressOf, NULL_ADDRESS } from '../../runtime/wasm';
import { takeRows } from './borders';
import type { LayerTraits } from './layers';
import type { LabelMap } from './priority-field';
import bindStacking from './stacking.generated';
import { takePadded } from './upsample';

/** A texture in the stack. Heights have white at 1. */
interface Stratum {
  texture: number;
  /** It lies on those beneath, as snow does. Otherwise it is set among them, as one paving is in another. */
  isLoose: boolean;
  mean: number;
  deviation: number;
  offset: number;
}

export interface Strata {
  /** From the bottom up. */
  order: Stratum[];
  /** The lead in priority at which a texture has its full thickness. */
  ramp: number;
  /** The height in pixels that normals show at a border. */
  rim: number;
  /** Whole stones are missing, and a loose texture lies in their beds instead of on them. */
  isInlaid: boolean;
}

/** A relief that is stronger than this is solid ground, which looser textures lie on. */
const SOLID_STRENGTH = 0.3;
/** In standard deviations of the heights beneath: a loose texture's least thickness, its own deviation, and a stone's bed. */
const THICKNESS = 0.45;
const LOOSE_DEVIATION = 0.3;
const BED_DEPTH = 2;
/** As the share of what lies beneath falls from this to 0, a texture gets its own heights back. */
const FADING_SHARE = 0.2;

export const isSolid = ({ relief }: LayerTraits) =>
  relief.isHard || (relief.strength > SOLID_STRENGTH && !relief.isDrift);

/** Solid textures lie lowest and drifts highest, and otherwise later ones lie on earlier ones. */
export function stackingOrder(layers: LayerTraits[], offsets: number[]): Stratum[] {
  const solidity = (layer: LayerTraits) =>
    Number(isSolid(layer)) +
    Number(layer.relief.hasLayout) +
    Number(layer.relief.isHard) -
    Number(layer.relief.isDrift);
  return layers
    .map((layer, texture) => {
      return { texture, isLoose: !layer.relief.isHard, offset: offsets[texture], ...layer.moments };
    })
    .sort((a, b) => solidity(layers[b.texture]) - solidity(layers[a.texture]));
}

/** How the stack lies in some rows. */
export class Covering {
  private readonly order: Stratum[];
  /** For each stratum, from 0 where it is absent to 1 where it has its full thickness. They have a spare row at each end. */
  private readonly covers: Float32Array[];

  private readonly wasm: ReturnType<typeof bindStacking>;

  constructor(
    private readonly arena: Arena,
    private readonly labelMap: LabelMap,
    private readonly strata: Strata,
    private readonly top: number,
    private readonly bottom: number,
  ) {
    const { width, priorities, offsets, painted, shares, fractions } = labelMap;
    const count = width * (bottom - top + 2);
    this.wasm = bindStacking(arena.memory);
    this.order = strata.order.filter(({ texture }) => shares[texture] > 0 || labelMap.paintedCounts[texture] > 0);
    this.covers = this.order.map(() => takePadded(arena, Float32Array, count));
    const release = arena.mark();
    const best = takePadded(arena, Int32Array, count).fill(-(2 ** 30));
    const paint = painted && takeRows(arena, labelMap, painted, top - 1, bottom + 1);
    this.order.forEach(({ texture }, i) => {
      const cover = addressOf(this.covers[i]);
      const own = takeRows(arena, labelMap, priorities[texture], top - 1, bottom + 1);
      if (fractions[texture] > 0)
        this.wasm.cover(cover, addressOf(best), addressOf(own), count, offsets[texture], 1 / strata.ramp);
      else this.covers[i].fill(0);
      if (paint) this.wasm.coverPaint(cover, addressOf(paint), count, texture + 1);
    });
    release();
  }

  /** Replaces the rows' heights in `result`. */
  stackHeights(result: Raster, layers: Raster[]): void {
    const { width, shares } = this.labelMap;
    const { arena, wasm } = this;
    const { channels, depth } = result;
    const white = whiteOf(result);
    const release = arena.mark();
    const heights = takePadded(arena, Float32Array, width * (this.bottom - this.top));
    const step = (channels * depth) >> 3;
    const { isInlaid } = this.strata;
    const [ground] = this.order;
    let beneath = 0;
    this.order.forEach(({ texture, isLoose, mean, deviation, offset }, i) => {
      const stacked = Math.min(1, beneath / FADING_SHARE);
      const share = shares[texture] / (shares[texture] + beneath || 1);
      // A little of a loose texture only fills the hollows, and more of it buries the heights.
      const rise = isLoose ? ground.deviation * (isInlaid ? -BED_DEPTH : 2 * share - 0.8) : 0;
      const level = white * (mean + stacked * (ground.mean + rise - mean));
      const wanted = ground.deviation * (isLoose ? LOOSE_DEVIATION : 1);
      const gain = 1 + stacked * (Math.min(1, wanted / deviation || 1) - 1);
      const thickness =
        isLoose && !isInlaid && i > 0 ? white * (THICKNESS * ground.deviation - (1 - stacked)) : -Infinity;
      const own = arena.copyIn(this.bytesOf(layers[texture]));
      const cover = i > 0 ? addressOf(this.covers[i], width) : NULL_ADDRESS;
      const lift = white * (offset - gain * mean);
      wasm.stack(addressOf(heights), cover, heights.length, addressOf(own), step, depth, level, thickness, gain, lift);
      beneath += shares[texture];
    });
    this.changeRows(result, (rows) => {
      for (let c = 0; c < colourChannels(result); c++) {
        wasm.writeHeights(addressOf(rows, (c * depth) >> 3), step, depth, addressOf(heights), heights.length);
      }
    });
    release();
  }

  /** Tilts the rows' normals down the edge of each loose texture. */
  tiltNormals(normals: Raster, greenIsUp: boolean): void {
    const { width, wrap } = this.labelMap;
    const { channels, depth } = normals;
    const covers = this.covers.filter((_, i) => i > 0 && this.order[i].isLoose);
    if (channels < 3 || this.strata.isInlaid || covers.length === 0) return;
    const across = this.strata.rim / 2;
    const down = greenIsUp ? -across : across;
    const [before, after] = [-1, width].map((x) => wrapOrClamp(x, width, wrap.x));
    const step = (channels * depth) >> 3;
    this.changeRows(normals, (rows) => {
      for (const cover of covers) {
        for (let y = 0; y < this.bottom - this.top; y++) {
          this.wasm.tiltRow(
            addressOf(rows, y * width * step),
            step,
            depth,
            addressOf(cover, (y + 1) * width),
            width,
            before,
            after,
            across,
            down,
          );
        }
      }
    });
  }

  private bytesOf({ samples, height }: Raster): Uint8Array {
    const rowBytes = samples.byteLength / height;
    return new Uint8Array(
      samples.buffer,
      samples.byteOffset + this.top * rowBytes,
      (this.bottom - this.top) * rowBytes,
    );
  }

  /** Lets `change` work on the rows' bytes in the arena. */
  private changeRows(raster: Raster, change: (rows: Uint8Array) => void): void {
    const release = this.arena.mark();
    const bytes = this.bytesOf(raster);
    const rows = this.arena.copyIn(bytes);
    change(rows);
    bytes.set(rows);
    release();
  }
}
