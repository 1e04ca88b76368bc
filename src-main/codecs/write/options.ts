import type { Size } from '#core/numeric/box';
import type { Metadata } from '../metadata/metadata';

/** The file that a picture was made from, and its upright size. */
export interface Original extends Size {
  bytes: Uint8Array;
}

/** By default all metadata is kept but the location. */
export interface MetadataChoice {
  keepLocation?: boolean;
  stripMetadata?: boolean;
  /** The new file takes the original's place. Nothing leaves that file then, so by default its location stays too. */
  replacesOriginal?: boolean;
}

/** What a format's own writer takes. */
export interface WriterOptions {
  quality?: number;
  /** For JPEG: store the chroma at half the resolution. */
  subsample?: boolean;
  /** It fits the format. */
  metadata?: Metadata;
}

export interface WriteOptions extends MetadataChoice {
  /** From 1 to 100, for JPEG, AVIF and WebP. Without it WebP is lossless, and a JPEG follows its original. */
  quality?: number;
  /** Convert the colours to sRGB, where otherwise the profile is kept. */
  srgb?: boolean;
  /** The numbers are not colours, as in a normal map, so no curve or profile applies to them. */
  isData?: boolean;
  /** Where the metadata comes from. */
  original?: Original;
}
