// Each height map fills its own range, so side by side one texture would be a pit and another a plateau. Here they are
// stacked instead: a texture that covers another starts at that one's surface, and rises from it towards its own level.
import { colourChannels, whiteOf, type Raster } from '../../image/raster';
import { wrapOrClamp } from '../../numeric/edges';
import type { LayerTraits } from './layers';
import type { LabelMap } from './priority-field';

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

  constructor(
    private readonly labelMap: LabelMap,
    private readonly strata: Strata,
    private readonly top: number,
    private readonly bottom: number,
  ) {
    const { width, height, wrap, priorities, offsets, painted, shares, fractions } = labelMap;
    this.order = strata.order.filter(({ texture }) => shares[texture] > 0 || labelMap.paintedCounts[texture] > 0);
    this.covers = this.order.map(() => new Float32Array(width * (bottom - top + 2)));
    const best = new Int32Array(width);
    const slope = 1 / strata.ramp;
    for (let y = top - 1; y <= bottom; y++) {
      const [from, to] = [wrapOrClamp(y, height, wrap.y) * width, (y - top + 1) * width];
      best.fill(-(2 ** 30));
      this.order.forEach(({ texture }, i) => {
        const [own, offset, cover] = [priorities[texture], offsets[texture], this.covers[i]];
        for (let x = 0; fractions[texture] > 0 && x < width; x++) {
          const lead = own[from + x] + offset - best[x];
          if (lead <= 0) continue;
          best[x] += lead;
          const t = lead * slope;
          // Steepest at the border, like the rounded edge of a drift.
          cover[to + x] = t < 1 ? t * (2 - t) : 1;
        }
        for (let x = 0; painted && x < width; x++) {
          if (painted[from + x] !== 0) cover[to + x] = Number(painted[from + x] === texture + 1);
        }
      });
    }
  }

  /** Replaces the rows' heights in `result`. */
  stackHeights(result: Raster, layers: Raster[]): void {
    const { width, shares } = this.labelMap;
    const { samples, channels, depth } = result;
    const white = whiteOf(result);
    const heights = new Float32Array(width * (this.bottom - this.top));
    const first = this.top * width * channels;
    const { isInlaid } = this.strata;
    const [ground] = this.order;
    let beneath = 0;
    this.order.forEach(({ texture, isLoose, mean, deviation, offset }, i) => {
      const [own, cover] = [layers[texture].samples, this.covers[i].subarray(width)];
      const stacked = Math.min(1, beneath / FADING_SHARE);
      const share = shares[texture] / (shares[texture] + beneath || 1);
      // A little of a loose texture only fills the hollows, and more of it buries the heights.
      const rise = isLoose ? ground.deviation * (isInlaid ? -BED_DEPTH : 2 * share - 0.8) : 0;
      const level = white * (mean + stacked * (ground.mean + rise - mean));
      const wanted = ground.deviation * (isLoose ? LOOSE_DEVIATION : 1);
      const gain = 1 + stacked * (Math.min(1, wanted / deviation || 1) - 1);
      const thickness =
        isLoose && !isInlaid && i > 0 ? white * (THICKNESS * ground.deviation - (1 - stacked)) : -Infinity;
      const [middle, lift] = [white * mean, white * offset];
      for (let p = 0, at = first; p < heights.length; p++, at += channels) {
        if (i > 0 && cover[p] === 0) continue;
        const height = Math.max(level, heights[p] + thickness) + gain * (own[at] - middle) + lift;
        heights[p] += (i > 0 ? cover[p] : 1) * (height - heights[p]);
      }
      beneath += shares[texture];
    });
    const [low, high, rounding] = depth === 32 ? [-Infinity, Infinity, 0] : [0, white, 0.5];
    for (let c = 0; c < colourChannels(result); c++) {
      for (let p = 0, at = first + c; p < heights.length; p++, at += channels) {
        samples[at] = Math.min(high, Math.max(low, heights[p])) + rounding;
      }
    }
  }

  /** Tilts the rows' normals down the edge of each loose texture. */
  tiltNormals(normals: Raster, greenIsUp: boolean): void {
    const { width, wrap } = this.labelMap;
    const { samples, channels } = normals;
    if (channels < 3 || this.strata.isInlaid) return;
    const half = whiteOf(normals) / 2;
    const centre = normals.depth === 32 ? half : half + 0.5;
    const across = this.strata.rim / 2;
    const down = greenIsUp ? -across : across;
    this.order.forEach(({ isLoose }, i) => {
      const cover = this.covers[i];
      for (let y = this.top; i > 0 && isLoose && y < this.bottom; y++) {
        const row = (y - this.top + 1) * width;
        const [before, after] = [-1, width].map((x) => row + wrapOrClamp(x, width, wrap.x));
        for (let x = 0, p = row; x < width; x++, p++) {
          const fallX = cover[x > 0 ? p - 1 : before] - cover[x + 1 < width ? p + 1 : after];
          const fallY = cover[p - width] - cover[p + width];
          if (fallX === 0 && fallY === 0) continue;
          const at = (y * width + x) * channels;
          const z = samples[at + 2] - half;
          const u = samples[at] - half + z * across * fallX;
          const v = samples[at + 1] - half + z * down * fallY;
          const scale = half / (Math.sqrt(u * u + v * v + z * z) || 1);
          samples[at] = centre + u * scale;
          samples[at + 1] = centre + v * scale;
          samples[at + 2] = centre + z * scale;
        }
      }
    });
  }
}
