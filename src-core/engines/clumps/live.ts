import { isNormalMap } from '../../image/picture';
import type { Raster } from '../../image/raster';
import type { MipRect } from '../../image/tiles';
import { Arena } from '../../runtime/arena';
import { runWithinBudget, type Task } from '../../runtime/stages';
import { addressOf } from '../../runtime/wasm';
import bindComposite from './composite.generated';
import { BAND_ROWS, bandEffectsOf, type EdgeEffects } from './edge-effects';
import { normaliseFeather } from './feather';
import { copyStones, cutStones } from './gaps';
import type { LayerTraits } from './layers';
import { LAYER_TABLE_LENGTH, POINT_LENGTH, RGBA_BYTES } from './layout';
import { LiveField, type FieldPlan } from './live-field';
import { changeOfPose, LiveLayer } from './live-layer';
import { applyOffsets, solveOffsets } from './offsets';
import { fractionsLeft } from './paint';
import { settle, type MixPlan } from './plan';
import type { LabelMap } from './priority-field';
import type { Tint } from './tint';
import type { DisplayStack } from './view-stack';
import type { Bond } from './whole-stones';

/** The maps on the screen, as 8-bit RGBA. The next drawing may overwrite them. */
export interface LiveDrawing {
  rect: MipRect;
  results: Raster[];
  labels?: Uint8Array;
}

interface ViewPlan extends FieldPlan {
  tints: Tint[];
  effects: EdgeEffects;
}

/** The products that a proxy may spend on filtering one octave, over all its textures. */
const PROXY_PRODUCTS = 24e6;
/** In pixels of a reduced picture. */
const MIN_SHADOW_CELL = 1.5;
/**
 * Milliseconds for a million pixels: of a texture's labels, of a map, of a texture's cover, of stacking a map, of a veil over a texture, and of filling gaps. Then
 * for a million border points, and for a million pixels that they feather.
 */
const COSTS = { labels: 0.8, map: 2.5, cover: 1.2, stacking: 5, veil: 4, gaps: 3, points: 20, feathered: 5 };

/**
 * Draws a mix in one plan after another, by the engine's own steps, and always into the same memory. The stack is kept
 * where WebAssembly reads it, as copying it there would take a third of each frame. `close` it.
 */
export class LiveMix {
  private readonly arena = new Arena();
  private readonly layers: LayerTraits[];
  private readonly bonds: DisplayStack['bonds'];
  /** The full view, and then its proxies. */
  private readonly views: LiveView[];

  constructor({ views, overviews, guide, bonds, ...picture }: DisplayStack) {
    const { arena } = this;
    const productsAt = (i: number) => (i === 0 ? Infinity : PROXY_PRODUCTS / views[0].layers.length);
    const wholes = overviews.map(
      (view, i) => new LiveField(arena, picture, view, guide, { maxProducts: productsAt(i), isOverview: true }),
    );
    this.views = views.map((view, i) => {
      const options = { maxProducts: productsAt(i), whole: wholes.at(Math.min(1, i)) };
      return new LiveView(arena, new LiveField(arena, picture, view, guide, options), view);
    });
    // The reliefs' heights are each view's own, and these would keep the whole download alive.
    this.layers = views[0].layers.map(({ relief, ...traits }) => ({
      ...traits,
      grain: undefined,
      relief: { ...relief, heights: new Uint8Array() },
    }));
    this.bonds = bonds;
  }

  /** It cannot keep stones whole that were not searched for. */
  canDraw({ keepWhole }: MixPlan): boolean {
    return keepWhole === false || (keepWhole ? 'on' : 'auto') in this.bonds;
  }

  /** In full if that is quick, and otherwise as a proxy. */
  draw(plan: MixPlan, oversampled?: boolean): LiveDrawing {
    const settled = this.settle(plan);
    return runWithinBudget(this.views, (view) => view.update(settled), oversampled).drawing;
  }

  /** Draws every view, so that the next change redoes only its own stages. Gives the drawings from fine to coarse. */
  prepare(plan: MixPlan): LiveDrawing[] {
    const settled = this.settle(plan);
    return this.views.map((view) => runWithinBudget([view], () => view.update(settled)).drawing);
  }

  close(): void {
    this.arena.close();
  }

  private settle(plan: MixPlan): ViewPlan {
    const changes = this.layers.map((layer, k) => changeOfPose(layer, plan.ingredients[k], plan));
    const layers = this.layers.map(({ relief, sampleSide, ...traits }, k) => {
      const { scale = 1 } = changes[k] ?? {};
      return {
        ...traits,
        sampleSide: scale * sampleSide,
        relief: { ...relief, featureSize: scale * relief.featureSize },
      };
    });
    const choice = plan.keepWhole ? 'on' : 'auto';
    const bond = (plan.keepWhole !== false && this.bonds[choice]) || undefined;
    const stones = bond && choice;
    const strokesKey = JSON.stringify(plan.strokes);
    return { ...plan, ...settle(layers, plan, stones !== undefined), changes, stones, bond, strokesKey };
  }
}

/** A paving's bed, and its layer with that in the place of the stones that are left out. */
interface Bed {
  bed: LiveLayer;
  filled: Uint8Array;
}

/** Steps 3 and 4 of a mix for one rectangle. */
class LiveView {
  readonly drawing: Required<LiveDrawing>;
  /** `table` is for the layers' addresses. */
  private readonly maps: {
    role?: string;
    layers: LiveLayer[];
    beds: Map<number, Bed>;
    table: Int32Array;
    result: Raster;
  }[];
  /** The border points of the last drawing, which foretell the cost of the next. */
  private points = 0;

  constructor(
    private readonly arena: Arena,
    private readonly field: LiveField,
    { rect, maps }: DisplayStack['views'][number],
  ) {
    const { width, height } = field.image;
    this.maps = maps.map(({ role, layers, beds }) => ({
      role,
      layers: layers.map((pixels) => new LiveLayer(arena, pixels, field.image, role)),
      beds: new Map(
        Object.entries(beds).map(([texture, pixels]) => [
          Number(texture),
          { bed: new LiveLayer(arena, pixels, field.image, role), filled: arena.take(Uint8Array, pixels.length) },
        ]),
      ),
      table: arena.zeros(Int32Array, LAYER_TABLE_LENGTH),
      result: { width, height, channels: 4, depth: 8, samples: new Uint8Array(RGBA_BYTES * width * height) },
    }));
    const labels = arena.take(Uint8Array, width * height);
    this.drawing = { rect, labels, results: this.maps.map(({ result }) => result) };
  }

  update(plan: ViewPlan): Task[] {
    const effects = scaledDown(plan.effects, 2 ** this.drawing.rect.level);
    return [
      ...this.field.update(plan),
      ...this.maps.flatMap(({ layers }) => layers.flatMap((layer, k) => layer.update(plan.tints[k], plan.changes[k]))),
      ...this.maps.flatMap(({ beds }) =>
        [...beds].flatMap(([k, { bed }]) => bed.update(plan.tints[k], plan.changes[k])),
      ),
      { cost: this.costOfDrawing(effects, plan.bond?.rivals.length ?? 0), run: () => this.draw(plan, effects) },
    ];
  }

  private costOfDrawing({ softness, bevel, strata, veil }: EdgeEffects, infills: number): number {
    const { maps, points } = this;
    const textures = maps[0].layers.length;
    const stacked = strata ? maps.filter(({ role }) => role === 'height' || isNormalMap(role)).length : 0;
    const covers = stacked > 0 ? textures * COSTS.cover + stacked * COSTS.stacking : 0;
    const veils = veil ? COSTS.veil * (veil.textures.length * (textures - 1) + 2 * maps.length) : 0;
    const perPixel = textures * COSTS.labels + maps.length * COSTS.map + covers + veils + infills * COSTS.gaps;
    const feathered = softness ** 2 + (maps.some(({ role }) => role === 'height') ? bevel ** 2 : 0);
    const perPoint = COSTS.points + COSTS.feathered * (feathered + maps.length);
    return (perPixel * this.drawing.labels.length + perPoint * points) / 1e6;
  }

  private draw({ ingredients, paintAdds, bond }: ViewPlan, { shadows, ...widths }: EdgeEffects): void {
    const { arena, field } = this;
    const { labels } = this.drawing;
    const { image, whole } = field;
    const { paintedCounts } = whole;
    const area = whole.image.width * whole.image.height;
    const shares = ingredients.map(({ share }) => share);
    const fractions = paintAdds ? shares : fractionsLeft(shares, paintedCounts, area);
    const reliefs = shadows.reliefs.map((relief, k) => ({ ...relief, heights: field.heights[k] }));
    const effects = { ...widths, shadows: { ...shadows, reliefs } };
    const release = arena.mark();
    const stageLabels = whole === field ? labels : arena.take(Uint8Array, area);
    const { offsets } = solveOffsets(arena, whole.stages, fractions, stageLabels, () => {});
    if (whole !== field) applyOffsets(arena, image, fractions, offsets, labels);
    const sources = this.withGapsFilled(bond);
    this.points = 0;
    for (let top = 0; top < image.height; top += BAND_ROWS) {
      release();
      this.drawBand({ ...image, labels, offsets, shares, fractions, paintedCounts }, sources, effects, top);
    }
    release();
  }

  /** For each map, the pixels of its layers. */
  private withGapsFilled(bond: Bond | undefined): Uint8Array[][] {
    const sources = this.maps.map(({ layers }) => layers.map(({ pixels }) => pixels));
    for (const { texture } of bond?.rivals ?? []) {
      const runs = this.field.stones[texture];
      const cut = cutStones({ texture, runs }, this.drawing.labels);
      this.maps.forEach(({ beds, result }, k) => {
        const { bed, filled } = beds.get(texture)!;
        filled.set(sources[k][texture]);
        copyStones({ ...result, samples: filled }, bed.pixels, runs, cut);
        sources[k][texture] = filled;
      });
    }
    return sources;
  }

  private drawBand(labelMap: LabelMap, sources: Uint8Array[][], effects: EdgeEffects, top: number): void {
    const { arena, maps } = this;
    const roles = maps.map(({ role }) => role);
    const { band, mapEffects } = bandEffectsOf(arena, labelMap, effects, top, roles);
    const wasm = bindComposite(arena.memory);
    const first = top * band.width;
    const count = band.labels.length;
    this.points += band.points.length / POINT_LENGTH;
    // A canvas takes no shared memory, so each band is drawn here and then copied out.
    const drawn = arena.take(Uint8Array, RGBA_BYTES * count);
    maps.forEach(({ role, table, result }, k) => {
      table.set(sources[k].map((pixels) => addressOf(pixels)));
      const { feather, occlusion, stack } = mapEffects[k];
      const { pixels, blends } = feather;
      wasm.gather(addressOf(drawn), first, addressOf(table), addressOf(band.labels), count);
      wasm.feather(addressOf(drawn), first, addressOf(table), addressOf(pixels), addressOf(blends), pixels.length);
      if (occlusion) wasm.shade(addressOf(drawn), addressOf(occlusion), count);
      result.samples.set(drawn, RGBA_BYTES * first);
      if (isNormalMap(role)) normaliseFeather(result, feather);
      stack?.(
        result,
        sources[k].map((samples) => ({ ...result, samples })),
      );
    });
  }
}

/** Effects that look like the full-size ones after reduction: borders a pixel soft, and the same mean darkness. */
function scaledDown(effects: EdgeEffects, factor: number): EdgeEffects {
  if (factor === 1) return effects;
  const { softness, bevel, shadows, strata } = effects;
  const cell = Math.max(MIN_SHADOW_CELL, shadows.cell / factor);
  return {
    ...effects,
    softness: Math.max(1, softness / factor),
    bevel: bevel / factor,
    strata: strata && { ...strata, rim: strata.rim / factor },
    shadows: { ...shadows, cell, strength: (shadows.strength * shadows.cell) / factor / cell },
  };
}
