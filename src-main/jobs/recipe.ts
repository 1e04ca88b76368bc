import type { Picture } from '#core/image/picture';
import type { Raster } from '#core/image/raster';
import type { ParameterValues } from '#core/operations/parameters';

/** A step with its files read. */
export interface Recipe {
  operation: string;
  pictures: Record<string, Picture[]>;
  masks: Record<string, Raster>;
  parameters: ParameterValues;
  seed: number;
  /** For a port that `readsValues` and holds a coloured pattern: how to draw that pattern in grey. */
  patterns?: Record<string, Recipe>;
}
