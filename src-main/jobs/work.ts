import { enclose, sameSize } from '#core/numeric/box';
import { withMaps } from '#core/image/picture';
import { sketch, sketchPart } from '#core/image/render';
import { isCollage, type Drawing } from '#core/image/source-map';
import { onEveryLevel } from '#core/image/tiles';
import { MIN_PARALLEL_COST, runSerially, type Kernel, type Work } from '#core/runtime/work';
import { joinLoop, createLoop, runChunks, type ParallelLoop } from './parallel-loop';
import { throwIfStopped, type StopFlag } from './stop-flag';
import type { Preview } from './runner';

/** How the thread that leads a job reaches the main thread, which may be itself. */
export interface JobHost {
  stop: StopFlag;
  progress(fraction: number): void;
  preview?(preview: Preview): void;
  /** Absent when there is no other thread. `cost` is the loop's, or Infinity if that was not given. */
  askForHelp?(loop: ParallelLoop, cost: number): void | Promise<void>;
  getMemo(key: string): unknown;
  setMemo(key: string, value: unknown): void;
}

const PROGRESS_EVERY_MS = 50;
const FIRST_PREVIEW_MS = 40;
const PREVIEW_EVERY_MS = 90;

/** The `Work` of the thread that leads a job. It throttles progress and previews. */
export function createWork(host: JobHost): Work {
  const checkpoint = () => throwIfStopped(host.stop);
  let progressDue = 0;
  let previewDue = performance.now() + FIRST_PREVIEW_MS;
  return {
    checkpoint,

    progress(fraction) {
      checkpoint();
      if (performance.now() < progressDue) return;
      progressDue = performance.now() + PROGRESS_EVERY_MS;
      host.progress(fraction);
    },

    preview(draw) {
      const start = performance.now();
      if (!host.preview || start < previewDue) return;
      host.preview(previewOf(draw()));
      // However large the picture, previews take no more than a sixth of the time.
      previewDue = performance.now() + Math.max(PREVIEW_EVERY_MS, 5 * (performance.now() - start));
    },

    async parallelFor(kernel, job, chunks, { cost = Infinity, onProgress } = {}) {
      if (cost < MIN_PARALLEL_COST) return runSerially(kernel, job, chunks, checkpoint, onProgress);
      const loop = createLoop(kernel.name, job, chunks, host.stop);
      if (chunks > 1) await host.askForHelp?.(loop, cost);
      try {
        runChunks(loop, kernel as Kernel<unknown>, onProgress);
      } finally {
        await joinLoop(loop);
      }
      checkpoint();
    },

    async memoize<Value>(key: string | undefined, make: () => Value | Promise<Value>) {
      if (key === undefined) return make();
      const cached = (await host.getMemo(key)) as Value | undefined;
      if (cached !== undefined) return cached;
      const value = await make();
      host.setMemo(key, value);
      return value;
    },
  };
}

/** A change to less than half of the first source is sent as an overlay on it. Anything else is sent whole. */
function previewOf(drawing: Drawing): Preview {
  if (!isCollage(drawing) || drawing.map.boxes.length === 0) return { raster: sketch(drawing) };
  const { map, sources } = drawing;
  const changed = map.boxes.reduce(enclose);
  const at = onEveryLevel(changed, map);
  const coversMost = 2 * at.width * at.height > map.width * map.height;
  if (coversMost || !sameSize(sources[0], map)) return { raster: sketch(drawing), changed };
  return { raster: withMaps(sources[0], []), changed, overlay: { raster: sketchPart(drawing, at), at } };
}
