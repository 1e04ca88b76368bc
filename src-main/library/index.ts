import { perform } from './perform';
import type { GrowOptions, HealOptions, MixOptions, Result, Source } from './types.js';

export type {
  EncodeOptions,
  Format,
  GrowOptions,
  HealOptions,
  MixOptions,
  Result,
  SaveOptions,
  Source,
} from './types.js';

/** Fills a hole in a photo from what surrounds it. */
export async function heal(photo: Source, options: HealOptions = {}): Promise<Result> {
  return perform('heal', [photo], options);
}

/** Mixes two to eight textures in exact ratios. */
export async function mix(textures: readonly Source[], options: MixOptions = {}): Promise<Result> {
  return perform('mix', [textures].flat(), options);
}

/** Grows one sample, or several of one texture, to any size. */
export async function grow(samples: Source | readonly Source[], options: GrowOptions = {}): Promise<Result> {
  return perform('grow', [samples].flat(), options);
}
