import { tintInputs } from '#core/image/origins';
import type { Raster } from '#core/image/raster';
import { tileSize } from '#core/image/tiles';
import { LiveBlend, type DisplayBlend } from '#core/engines/blend/live';
import { LiveMix, type DisplayStack } from '#core/engines/clumps/live';
import { createContext } from '../canvas/painter';

/** Puts a live mix on canvases, which it keeps: a new `ImageBitmap` for each frame would cost more than the mixing. */
export class LivePictures {
  private readonly mix: LiveMix | LiveBlend;
  /** For each raster, its canvases by level. */
  private readonly contexts = new Map<Raster, CanvasRenderingContext2D[]>();
  private regions: Raster | undefined;

  constructor(stack: DisplayStack | DisplayBlend) {
    this.mix = 'field' in stack ? new LiveMix(stack) : new LiveBlend(stack);
  }

  /** Gives the stack's maps, and after them the regions if they are wanted, reduced by 2^`level`. */
  draw(shares: number[], level: number, withRegions: boolean): HTMLCanvasElement[] {
    const { labels, results }: { labels?: Uint8Array; results: Raster[] } = this.mix.draw(shares);
    if (withRegions && labels) {
      this.regions ??= { ...results[0], samples: new Uint8Array(results[0].samples.length) };
      results.push(tintInputs(labels, this.regions));
    }
    return results.map((raster) => this.canvasOf(raster, level));
  }

  close(): void {
    this.mix.close();
  }

  /** Each halving averages four pixels, as a tile's does. */
  private canvasOf(raster: Raster, level: number): HTMLCanvasElement {
    const contexts = this.contexts.get(raster) ?? [];
    this.contexts.set(raster, contexts);
    contexts[level] ??= createContext(Object.assign(document.createElement('canvas'), tileSize(raster, level)));
    const context = contexts[level];
    if (level === 0) {
      const bytes = new Uint8ClampedArray(raster.samples.buffer as ArrayBuffer);
      context.putImageData(new ImageData(bytes, raster.width), 0, 0);
    } else {
      context.globalCompositeOperation = 'copy';
      context.drawImage(this.canvasOf(raster, level - 1), 0, 0, context.canvas.width, context.canvas.height);
    }
    return context.canvas;
  }
}
