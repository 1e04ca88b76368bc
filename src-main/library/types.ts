// This file and index.ts are the package's declarations, so this one imports nothing.

/** A path, the bytes of a picture file, or an earlier result. */
export type Source = string | Uint8Array | Result;

export type Format = 'png' | 'tiff' | 'jpeg' | 'webp' | 'avif' | 'tga' | 'exr' | 'hdr';

/** A result keeps the metadata of the picture that it was made from, but for the location. */
export interface EncodeOptions {
  /** From 1 to 100, for the lossy formats. By default a JPEG follows its original. */
  quality?: number;
  /** By default the location is kept only in a file that replaces the original. */
  keepLocation?: boolean;
  /** Writes no date, author or other metadata. */
  stripMetadata?: boolean;
}

export interface SaveOptions extends EncodeOptions {
  /** Replaces the original even if something is lost, such as further pages or a gain map. */
  allowLoss?: boolean;
}

export interface Result {
  readonly width: number;
  readonly height: number;
  /** What was measured, such as a mix's `shares`, under the names that `--json` uses. */
  readonly figures: Record<string, unknown>;
  /** What is worth knowing, though nothing failed. */
  readonly notices: string[];
  /** The bytes of a picture file, by default a PNG. */
  encode(format?: Format, options?: EncodeOptions): Promise<Uint8Array>;
  /** Writes a file whole or not at all, in the format of its extension. */
  save(path: string, options?: SaveOptions): Promise<void>;
}

export interface Options {
  /** The same seed always gives the same pixels. */
  seed?: number;
  /** The engine's other settings, by their names in the reference. */
  settings?: Record<string, unknown>;
  /** Stops the work. The call then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Is called with the fraction done, from 0 to 1. */
  onProgress?: (fraction: number) => void;
}

export interface HealOptions extends Options {
  engine?: 'patch' | 'voter';
  /** White, or paint on transparency, marks the hole. Without it, the photo's transparent pixels do. */
  mask?: Source;
  /** Pixels by which to widen the hole. A negative number narrows it. */
  growMask?: number;
  /** Another picture to take the fill from. */
  source?: Source;
  /** White marks what the fill may copy from. */
  sampleMask?: Source;
  /** White marks what the fill must never copy. */
  avoidMask?: Source;
}

export interface TextureOptions extends Options {
  /** By default the first picture's. */
  size?: { width: number; height: number };
  /** Makes the result repeat without a seam. `true` is both ways. */
  tile?: boolean | 'horizontal' | 'vertical';
}

export interface MixOptions extends TextureOptions {
  engine?: 'patch' | 'blend' | 'universal';
  /** A weight for each texture, of any sum. By default they are equal. */
  ratios?: number[];
}

export interface GrowOptions extends TextureOptions {
  engine?: 'patch' | 'universal' | 'learned' | 'spectral';
}
