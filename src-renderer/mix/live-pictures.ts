import { tintInputs } from '#core/image/origins';
import type { Raster } from '#core/image/raster';
import { tileSize } from '#core/image/tiles';
import type { LiveDrawing } from '#core/engines/clumps/live';
import { createContext } from '../canvas/painter';
import type { BitmapRegion } from '../canvas/tile-layer';

/** Puts live drawings on canvases, which it keeps: a new `ImageBitmap` for each frame would cost more than the mixing. */
export class LivePictures {
  /** For each raster, its canvases by level. */
  private readonly contexts = new Map<Raster, CanvasRenderingContext2D[]>();
  private readonly regions = new Map<Uint8Array, Raster>();

  /** Gives the drawing's maps, and after them the regions if they are wanted, at no finer a level than `finest`. */
  show({ rect, results, labels }: LiveDrawing, finest: number, withRegions: boolean): BitmapRegion[] {
    const level = Math.max(rect.level, finest);
    const rasters = [...results];
    if (withRegions && labels) {
      const regions = this.regions.get(labels) ?? { ...results[0], samples: new Uint8Array(results[0].samples.length) };
      this.regions.set(labels, regions);
      rasters.push(tintInputs(labels, regions));
    }
    return rasters.map((raster) => ({ box: rect.box, level, bitmap: this.canvasOf(raster, level - rect.level) }));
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
