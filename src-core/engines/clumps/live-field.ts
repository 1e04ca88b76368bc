// Step 2 of a mix (see mix.ts) for a rectangle of it, in stages that a moving control leaves alone where it can.
import { tileSize, type MipRect } from '../../image/tiles';
import { wholeOf, type Size } from '../../numeric/box';
import type { Wrap } from '../../numeric/edges';
import type { Plane } from '../../numeric/plane';
import type { Arena } from '../../runtime/arena';
import { Stage, type Task } from '../../runtime/stages';
import { warp, WARP_COSTS } from './live-layer';
import { clumpNoise, deviationKept, effortOfNoise } from './noise';
import { coarseToFine } from './offsets';
import { affinityIn, paintStrokes, type Ground } from './paint';
import type { MixPlan } from './plan';
import type { Pose } from './pose';
import { addPaintBias, weightsOf, type PriorityPlan } from './priorities';
import type { PriorityField, PriorityImage } from './priority-field';
import { sumPriorities } from './priority-sum';
import { takePadded, upsamplePlane } from './upsample';
import { wrapWithin, type DisplayStack, type KeepWhole, type ViewStack } from './view-stack';
import { fillStones, stoneMajorities, stoneMeans } from './stone-runs';
import { levelsOf, type Bond } from './whole-stones';

/** What the fields of one drawing are made from. */
export interface FieldPlan extends MixPlan {
  priorityPlans: PriorityPlan[];
  changes: (Pose | undefined)[];
  /** Which stones are kept whole, if any. */
  stones?: KeepWhole;
  bond?: Bond;
  strokesKey: string;
}

interface FieldOptions {
  /** For each octave of each noise: see `clumpNoise`. */
  maxProducts?: number;
  /** The overview, where the rectangle is only a part of the picture. */
  whole?: LiveField;
  /** It is never shown, so only the distribution of its values counts. */
  isOverview?: boolean;
}

/** Milliseconds for a million pixels of one texture, and for a million of anything else. */
const COSTS = {
  noise: 1.3,
  cells: 3,
  sum: 1.2,
  stones: 1,
  runs: 60,
  laying: 2000,
  bias: 2.5,
  count: 1.5,
  softPaint: 6,
  products: 0.2,
  spans: 150,
};
/** In milliseconds, whatever the rectangle: the distance transform of a texture's paint, and its subsamples. */
const FIXED_COSTS = { bias: 4, subsamples: 0.2 };

export class LiveField {
  /** The field that stands for the whole picture, which may be this one. */
  readonly whole: LiveField;
  readonly image: PriorityImage;
  readonly heights: Uint8Array[];
  /** For `solveOffsets`, where this is the whole picture. */
  stages: PriorityField[] = [];
  paintedCounts: number[] = [];
  private readonly rect: MipRect;
  private readonly megapixels: number;
  readonly stones: ViewStack['stones'];
  private readonly guide: Float32Array[];
  private readonly painted: Uint8Array;
  private readonly textures;
  private readonly levelling = new Stage();
  private readonly painting = new Stage();
  private readonly sampling = new Stage();
  /** By texture and by stone. A part of the picture takes these from its overview. */
  private levels: Int16Array[] = [];
  private readonly means: Float64Array[] = [];
  private biases: (Plane | undefined)[] = [];
  private majorities: Uint8Array = new Uint8Array();

  constructor(
    private readonly arena: Arena,
    private readonly picture: Size & { wrap: Wrap },
    { rect, layers, stones }: ViewStack,
    guide: DisplayStack['guide'],
    private readonly options: FieldOptions,
  ) {
    const size = tileSize(rect.box, rect.level);
    const count = size.width * size.height;
    this.whole = options.whole ?? this;
    this.rect = rect;
    this.stones = stones;
    this.megapixels = count / 1e6;
    this.image = { ...size, wrap: wrapWithin(picture, rect), priorities: [] };
    this.painted = arena.take(Uint8Array, count);
    this.guide = guide.map((plane) => {
      const values = takePadded(arena, Float32Array, count);
      upsamplePlane(arena, values, picture, rect, plane, picture.wrap);
      return values;
    });
    this.textures = layers.map(({ relief, grain }) => ({
      originals: [relief.heights, grain].map((values) => arena.copyIn(values)),
      warped: [0, 1].map(() => arena.take(Uint8Array, count)),
      noise: takePadded(arena, Float32Array, count),
      priorities: takePadded(arena, Int16Array, count),
      biased: takePadded(arena, Int16Array, count),
      stages: { pose: new Stage(), noise: new Stage(), sum: new Stage(), bias: new Stage() },
    }));
    this.heights = this.textures.map(({ originals }) => originals[0]);
  }

  /** The outdated stages, with those of the overview first. */
  update(plan: FieldPlan): Task[] {
    const { arena, image, whole, megapixels } = this;
    const own = this.textures.map((_, k) => this.prioritise(plan, k));
    // What a stone gets depends on all the textures.
    const joint = String(own.map(({ key }) => key));
    const keys = own.map(({ key }) => (plan.bond ? joint : key));
    const staysPut = plan.paintAdds || plan.stones !== undefined;
    const isSoft = plan.strokes.some(({ softness }) => softness);
    const paintKey = String([plan.strokesKey, staysPut, plan.stones, isSoft && keys]);
    const spreading = new Set(staysPut ? [] : plan.strokes.map(({ texture }) => texture - 1));
    const paintCost = this.costOfPaint(plan) + (whole === this ? FIXED_COSTS.bias * spreading.size : 0);
    const biasing = this.textures.flatMap(({ priorities, biased, stages }, k) =>
      stages.bias.due(keys[k] + paintKey, spreading.has(k) ? COSTS.bias * megapixels : 0, () => {
        const bias = whole.biases[k];
        const { picture, rect } = this;
        if (bias) addPaintBias(arena, biased, priorities, bias, { size: picture, wrap: picture.wrap, rect });
        image.priorities[k] = bias ? biased : priorities;
      }),
    );
    const tasks = [
      ...own.flatMap(({ tasks }) => tasks),
      ...this.levelling.due(plan.bond ? joint : '', this.costOfLevels(plan), () => plan.bond && this.level(plan.bond)),
      ...this.painting.due(paintKey, paintCost, () => this.paint(plan, staysPut)),
      ...biasing,
    ];
    if (whole !== this) return [...whole.update(plan), ...tasks];
    const sample = () => void (this.stages = coarseToFine(image));
    return [...tasks, ...this.sampling.due(keys + paintKey, FIXED_COSTS.subsamples * keys.length, sample)];
  }

  /** The stages of one texture's priorities before paint, and a key that names those. */
  private prioritise(plan: FieldPlan, k: number): { key: string; tasks: Task[] } {
    const { arena, picture, rect, image, whole, guide, megapixels } = this;
    const { maxProducts, isOverview } = this.options;
    const { originals, warped, noise, priorities, stages } = this.textures[k];
    const own = plan.priorityPlans[k];
    const change = isOverview ? undefined : plan.changes[k];
    const runs = plan.bond && this.stones[plan.bond.lead];
    const weights = weightsOf(own, guide.length > 0);
    if (isOverview) weights.noise /= deviationKept(picture, own, rect.level, maxProducts);
    const poseKey = String(JSON.stringify(change));
    const noiseKey = String([own.clumpSize, own.stretch, own.direction, own.roughness]);
    const key = JSON.stringify([poseKey, noiseKey, weights, plan.stones]);
    const [heights, grain] = change ? warped : originals;
    const { cells, products } = effortOfNoise(picture, rect, own, maxProducts);
    const noiseCost = COSTS.noise * megapixels + (COSTS.cells * cells + COSTS.products * products) / 1e6;
    const tasks = [
      ...stages.pose.due(poseKey, change ? 2 * WARP_COSTS.bytes * megapixels : 0, () => {
        if (change) originals.forEach((values, i) => warp(arena, warped[i], values, image, change));
        this.heights[k] = heights;
      }),
      ...stages.noise.due(noiseKey, noiseCost, () => clumpNoise(arena, noise, picture, rect, own, maxProducts)),
      ...stages.sum.due(key, (COSTS.sum + (runs ? COSTS.stones : 0)) * megapixels, () => {
        sumPriorities(arena, priorities, { noise, heights, grain, guide }, weights);
        if (runs && whole === this) this.means[k] = stoneMeans(priorities, runs);
      }),
    ];
    return { key, tasks };
  }

  private level(bond: Bond): void {
    if (this.whole === this) this.levels = levelsOf(this.means, bond);
    this.textures.forEach(({ priorities }, k) => fillStones(priorities, this.whole.levels[k], this.stones[bond.lead]));
  }

  private costOfLevels({ bond }: FieldPlan): number {
    if (!bond) return 0;
    const { count, ends } = this.stones[bond.lead];
    const laid = this.whole === this ? count * bond.rivals.length : 0;
    return (COSTS.runs * ends.length * this.textures.length + COSTS.laying * laid) / 1e6;
  }

  private paint(plan: FieldPlan, staysPut: boolean): void {
    const { picture, rect, image, whole, textures } = this;
    image.painted = undefined;
    this.biases = [];
    this.paintedCounts = textures.map(() => 0);
    if (plan.strokes.length === 0) return;
    const runs = plan.bond && this.stones[plan.bond.lead];
    const ground: Ground = {
      affinity: affinityIn(textures.map(({ priorities }) => priorities)),
      settle: (painted) => {
        if (runs && whole === this) this.majorities = stoneMajorities(painted, textures.length + 1, runs);
        if (runs) fillStones(painted, whole.majorities, runs);
      },
      staysPut: staysPut || whole !== this,
    };
    const part = { ...wholeOf(image), x: rect.box.x >> rect.level, y: rect.box.y >> rect.level };
    const size = tileSize(picture, rect.level);
    const painting = paintStrokes(plan.strokes, textures.length, size, picture.wrap, () => {}, ground, part);
    this.painted.set(painting.painted);
    image.painted = this.painted;
    this.biases = painting.biases;
    this.paintedCounts = painting.counts;
  }

  private costOfPaint({ strokes }: FieldPlan): number {
    const { width } = tileSize(this.picture, this.rect.level);
    return strokes.reduce(
      (cost, { points, radius, softness = 0 }) => {
        const side = 2 * radius * (1 + softness) * width;
        const soft = softness > 0 ? COSTS.softPaint * Math.min(side ** 2 / 1e6, this.megapixels) : 0;
        return cost + points.length * ((COSTS.spans * side) / 1e6 + soft);
      },
      strokes.length > 0 ? COSTS.count * this.megapixels : 0,
    );
  }
}
