import { enclose, sameSize } from '#core/numeric/box';
import { withMaps } from '#core/image/picture';
import { sketch, sketchPart } from '#core/image/render';
import { isCollage, type Drawing } from '#core/image/source-map';
import { onEveryLevel } from '#core/image/tiles';
import { MIN_PARALLEL_COST, runSerially, type Kernel, type Work } from '#core/runtime/work';
import { closeSpread, createSpread, takePieces, throwIfRaised, type Spread, type StopFlag } from './pieces';
import type { Preview } from './runner';

/** How the thread that leads a job reaches the main thread, which may be itself. */
export interface Link {
  stop: StopFlag;
  progress(fraction: number): void;
  preview?(preview: Preview): void;
  /** Absent when there is no other thread. */
  askForHelp?(spread: Spread): void | Promise<void>;
  recall(key: string): unknown;
  keep(key: string, value: unknown): void;
}

const PROGRESS_EVERY_MS = 50;
const FIRST_PREVIEW_MS = 40;
const PREVIEW_EVERY_MS = 90;

export function createWork(link: Link): Work {
  const checkpoint = () => throwIfRaised(link.stop);
  let progressDue = 0;
  let previewDue = performance.now() + FIRST_PREVIEW_MS;
  return {
    checkpoint,

    progress(fraction) {
      checkpoint();
      if (performance.now() < progressDue) return;
      progressDue = performance.now() + PROGRESS_EVERY_MS;
      link.progress(fraction);
    },

    preview(draw) {
      const start = performance.now();
      if (!link.preview || start < previewDue) return;
      link.preview(previewOf(draw()));
      // However large the picture, watching takes no more than a sixth of the time.
      previewDue = performance.now() + Math.max(PREVIEW_EVERY_MS, 5 * (performance.now() - start));
    },

    async parallelFor(kernel, job, pieces, { cost = Infinity, onProgress } = {}) {
      if (cost < MIN_PARALLEL_COST) return runSerially(kernel, job, pieces, checkpoint, onProgress);
      const spread = createSpread(kernel.name, job, pieces, link.stop);
      if (pieces > 1) await link.askForHelp?.(spread);
      try {
        takePieces(spread, kernel as Kernel<unknown>, onProgress);
      } finally {
        await closeSpread(spread);
      }
      checkpoint();
    },

    async memoize<Value>(key: string | undefined, make: () => Value | Promise<Value>) {
      if (key === undefined) return make();
      const known = (await link.recall(key)) as Value | undefined;
      if (known !== undefined) return known;
      const value = await make();
      link.keep(key, value);
      return value;
    },
  };
}

function previewOf(drawing: Drawing): Preview {
  if (!isCollage(drawing) || drawing.map.boxes.length === 0) return { raster: sketch(drawing) };
  const { map, sources } = drawing;
  const changed = map.boxes.reduce(enclose);
  const at = onEveryLevel(changed, map);
  const isMost = 2 * at.width * at.height > map.width * map.height;
  if (isMost || !sameSize(sources[0], map)) return { raster: sketch(drawing), changed };
  return { raster: withMaps(sources[0], []), changed, overlay: { raster: sketchPart(drawing, at), at } };
}
