import { isNormalMap } from '../../image/picture';
import type { Raster } from '../../image/raster';
import { Arena } from '../../runtime/arena';
import { wasmModule } from '../../runtime/wasm';
import type { Territory } from './borders';
import type { Excerpt } from './excerpt';
import { BAND_ROWS, finishBand } from './finish';
import { fractionsLeft } from './paint';
import { bytes } from './screen.generated';
import { normaliseRim } from './softness';
import { award, divide, stagesOf, type Contest } from './thresholds';

/** An excerpt with the maps that are on the screen. Their layers are 8-bit RGBA, as a canvas takes them. */
export interface ShownExcerpt extends Excerpt {
  maps: { role?: string; layers: Uint8Array[] }[];
}

const loopsOn = wasmModule<Record<'gather' | 'soften' | 'shade', (...values: number[]) => void>>(bytes);

const unwatched = () => {};

/**
 * Draws an excerpt in one set of shares after another, by the engine's own steps, and always into the same memory.
 * The excerpt is kept where WebAssembly reads it, as copying it there would take a third of each frame. `close` it.
 */
export class LiveMix {
  private readonly arena = new Arena();
  private readonly excerpt: Excerpt;
  private readonly stages: Contest[];
  private readonly owners: Uint8Array;
  /** `layers` has the textures' addresses. */
  private readonly maps: { role?: string; layers: Int32Array; result: Raster }[];

  constructor({ maps, ...excerpt }: ShownExcerpt) {
    const { arena } = this;
    const { width, height } = excerpt.field;
    this.excerpt = moveInto(arena, excerpt);
    this.stages = stagesOf(this.excerpt.sample ?? this.excerpt.field);
    this.owners = arena.take(Uint8Array, width * height);
    this.maps = maps.map(({ role, layers }) => {
      const addresses = arena.zeros(Int32Array, 8);
      addresses.set(layers.map((layer) => arena.copyIn(layer).byteOffset));
      const result: Raster = { width, height, channels: 4, depth: 8, samples: new Uint8Array(4 * width * height) };
      return { role, layers: addresses, result };
    });
  }

  draw(shares: number[]): { owners: Uint8Array; results: Raster[] } {
    const { arena, stages, owners } = this;
    const { field, sample, paintedCounts, area } = this.excerpt;
    const fractions = fractionsLeft(shares, paintedCounts, area);
    const release = arena.mark();
    const divided = sample ? arena.take(Uint8Array, sample.priorities[0].length) : owners;
    const { offsets } = divide(arena, stages, fractions, divided, unwatched);
    if (sample) award(arena, field, fractions, offsets, owners);
    for (let top = 0; top < field.height; top += BAND_ROWS) {
      release();
      this.drawBand({ ...field, owners, offsets }, top);
    }
    release();
    return { owners, results: this.maps.map(({ result }) => result) };
  }

  close(): void {
    this.arena.close();
  }

  private drawBand(territory: Territory, top: number): void {
    const { arena, maps } = this;
    const roles = maps.map(({ role }) => role);
    const { band, touches } = finishBand(arena, territory, this.excerpt.finish, top, roles);
    const { gather, soften, shade } = loopsOn(arena.memory);
    const [first, count] = [top * band.width, band.owners.length];
    // A canvas takes no shared memory, so each band is drawn here and then copied out.
    const drawn = arena.take(Uint8Array, 4 * count);
    maps.forEach(({ role, layers, result }, k) => {
      const { rim, losses } = touches[k];
      const places = [drawn.byteOffset, first, layers.byteOffset];
      gather(...places, band.owners.byteOffset, count);
      soften(...places, rim.pixels.byteOffset, rim.blends.byteOffset, rim.pixels.length);
      if (losses) shade(drawn.byteOffset, losses.byteOffset, count);
      result.samples.set(drawn, 4 * first);
      if (isNormalMap(role)) normaliseRim(result, rim);
    });
  }
}

function moveInto(arena: Arena, excerpt: Excerpt): Excerpt {
  const { field, sample, finish } = excerpt;
  const moved = ({ priorities, painted }: Contest) => ({
    priorities: priorities.map((plane) => arena.copyIn(plane)),
    painted: painted && arena.copyIn(painted),
  });
  const reliefs = finish.shadows.reliefs.map((relief) => ({ ...relief, levels: arena.copyIn(relief.levels) }));
  return {
    ...excerpt,
    field: { ...field, ...moved(field) },
    sample: sample && moved(sample),
    finish: { ...finish, shadows: { ...finish.shadows, reliefs } },
  };
}
