import type { Box } from '#core/numeric/box';
import type { Raster } from '#core/image/raster';
import type { Overlay } from '#core/image/tiles';
import type { Procedures } from './procedures';

export type ProcedureName = keyof Procedures;
export type ProcedureInput<Name extends ProcedureName> = Parameters<Procedures[Name]>[0];
export type ProcedureOutput<Name extends ProcedureName> = Awaited<ReturnType<Procedures[Name]>>;

/** An unfinished picture. `changed` is where it differs from the first input, if that is known. */
export interface Preview {
  raster: Raster;
  changed?: Box;
  /** The changed part. If it is given, `raster` is the unchanged first input, so a frame costs only what changed. */
  overlay?: Overlay;
}

/** How the caller follows a procedure, and cancels it. */
export interface Watcher {
  signal?: AbortSignal;
  onProgress?(fraction: number): void;
  onPreview?(preview: Preview): void;
}

/** Somewhere to run pixel work. An aborted procedure rejects with `Cancelled`. */
export interface Runner {
  run<Name extends ProcedureName>(
    name: Name,
    input: ProcedureInput<Name>,
    watcher?: Watcher,
  ): Promise<ProcedureOutput<Name>>;
  /** A hint that work is coming. A pool has its threads already. */
  prepare?(): void;
  /** A hint that no later job will use what the earlier ones have memoized. A pool keeps its cache. */
  forget?(): void;
  close(): Promise<void>;
}
