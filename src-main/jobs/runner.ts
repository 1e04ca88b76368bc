import type { Box } from '#core/numeric/box';
import type { Raster } from '#core/image/raster';
import type { Overlay } from '#core/image/tiles';
import type { Tasks } from './tasks';

export type TaskName = keyof Tasks;
export type TaskInput<Name extends TaskName> = Parameters<Tasks[Name]>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<Tasks[Name]>>;

/** An unfinished picture. `changed` is where it differs from the first input, if that is known. */
export interface Preview {
  raster: Raster;
  changed?: Box;
  /** The changed part. If it is given, `raster` is the unchanged first input, so a frame costs only what changed. */
  overlay?: Overlay;
}

/** How the caller follows a task, and cancels it. */
export interface Watcher {
  signal?: AbortSignal;
  onProgress?(fraction: number): void;
  onPreview?(preview: Preview): void;
}

/** Somewhere to run pixel work. An aborted task rejects with `Cancelled`. */
export interface Runner {
  run<Name extends TaskName>(name: Name, input: TaskInput<Name>, watcher?: Watcher): Promise<TaskOutput<Name>>;
  /** A hint that work is coming. A pool has its threads already. */
  prepare?(): void;
  close(): Promise<void>;
}
