import { isNormalMap } from '../../image/picture';
import type { Raster } from '../../image/raster';
import { Arena } from '../../runtime/arena';
import { addressOf } from '../../runtime/wasm';
import bindComposite from './composite.generated';
import { BAND_ROWS, bandEffectsOf } from './edge-effects';
import { normaliseFeather } from './feather';
import { copyStones, cutStones } from './gaps';
import { LAYER_TABLE_LENGTH, RGBA_BYTES } from './layout';
import { applyOffsets, coarseToFine, solveOffsets } from './offsets';
import { fractionsLeft } from './paint';
import type { LabelMap, PriorityField } from './priority-field';
import type { ViewStack } from './view-stack';

/** A view stack with the maps that are on the screen. Their layers are 8-bit RGBA, as a canvas takes them. */
export interface DisplayStack extends ViewStack {
  /** `beds` has one for each infill. */
  maps: { role?: string; layers: Uint8Array[]; beds?: Uint8Array[] }[];
}

const noCheckpoint = () => {};

/**
 * Draws a view stack in one set of shares after another, by the engine's own steps, and always into the same memory.
 * The stack is kept where WebAssembly reads it, as copying it there would take a third of each frame. `close` it.
 */
export class LiveMix {
  private readonly arena = new Arena();
  private readonly view: ViewStack;
  private readonly stages: PriorityField[];
  private readonly labels: Uint8Array;
  /** `layers` is the table of the layers' addresses. */
  private readonly maps: { role?: string; layers: Int32Array; rasters: Raster[]; result: Raster }[];

  /** As they were given, since `fillGaps` draws into the copies. */
  private readonly originals: DisplayStack['maps'];

  constructor({ maps, ...view }: DisplayStack) {
    this.originals = view.infills.length > 0 ? maps : [];
    const { arena } = this;
    const { width, height } = view.field;
    this.view = copyToArena(arena, view);
    this.stages = coarseToFine(this.view.sample ?? this.view.field);
    this.labels = arena.take(Uint8Array, width * height);
    this.maps = maps.map(({ role, layers }) => {
      const addresses = arena.zeros(Int32Array, LAYER_TABLE_LENGTH);
      const copies = layers.map((layer) => arena.copyIn(layer));
      addresses.set(copies.map((copy) => addressOf(copy)));
      const samples = new Uint8Array(RGBA_BYTES * width * height);
      const result: Raster = { width, height, channels: 4, depth: 8, samples };
      return { role, layers: addresses, rasters: copies.map((copy) => ({ ...result, samples: copy })), result };
    });
  }

  draw(shares: number[]): { labels: Uint8Array; results: Raster[] } {
    const { arena, stages, labels } = this;
    const { field, sample, paintedCounts, paintAdds, area } = this.view;
    const fractions = paintAdds ? shares : fractionsLeft(shares, paintedCounts, area);
    const release = arena.mark();
    const stageLabels = sample ? arena.take(Uint8Array, sample.priorities[0].length) : labels;
    const { offsets } = solveOffsets(arena, stages, fractions, stageLabels, noCheckpoint);
    if (sample) applyOffsets(arena, field, fractions, offsets, labels);
    this.fillGaps();
    for (let top = 0; top < field.height; top += BAND_ROWS) {
      release();
      this.drawBand({ ...field, labels, offsets, shares, fractions, paintedCounts }, top);
    }
    release();
    return { labels, results: this.maps.map(({ result }) => result) };
  }

  close(): void {
    this.arena.close();
  }

  private fillGaps(): void {
    this.view.infills.forEach((infill, i) => {
      const cut = cutStones(infill, this.view.field, this.labels, noCheckpoint);
      this.originals.forEach(({ layers, beds }, k) => {
        const target = this.maps[k].rasters[infill.texture];
        target.samples.set(layers[infill.texture]);
        copyStones(target, { ...target, samples: beds![i] }, infill.stones, cut, noCheckpoint);
      });
    });
  }

  private drawBand(labelMap: LabelMap, top: number): void {
    const { arena, maps } = this;
    const roles = maps.map(({ role }) => role);
    const { band, mapEffects } = bandEffectsOf(arena, labelMap, this.view.effects, top, roles);
    const wasm = bindComposite(arena.memory);
    const first = top * band.width;
    const count = band.labels.length;
    // A canvas takes no shared memory, so each band is drawn here and then copied out.
    const drawn = arena.take(Uint8Array, RGBA_BYTES * count);
    maps.forEach(({ role, layers, rasters, result }, k) => {
      const { feather, occlusion, stack } = mapEffects[k];
      const { pixels, blends } = feather;
      wasm.gather(addressOf(drawn), first, addressOf(layers), addressOf(band.labels), count);
      wasm.feather(addressOf(drawn), first, addressOf(layers), addressOf(pixels), addressOf(blends), pixels.length);
      if (occlusion) wasm.shade(addressOf(drawn), addressOf(occlusion), count);
      result.samples.set(drawn, RGBA_BYTES * first);
      if (isNormalMap(role)) normaliseFeather(result, feather);
      stack?.(result, rasters);
    });
  }
}

function copyToArena(arena: Arena, view: ViewStack): ViewStack {
  const { field, sample, effects } = view;
  const copyField = ({ priorities, painted }: PriorityField) => ({
    priorities: priorities.map((values) => arena.copyIn(values)),
    painted: painted && arena.copyIn(painted),
  });
  const reliefs = effects.shadows.reliefs.map((relief) => ({ ...relief, heights: arena.copyIn(relief.heights) }));
  return {
    ...view,
    field: { ...field, ...copyField(field) },
    sample: sample && copyField(sample),
    effects: { ...effects, shadows: { ...effects.shadows, reliefs } },
  };
}
