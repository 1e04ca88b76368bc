import { decodePicture } from './decode';
import type { ExportFormat } from './formats';
import { carryMetadata } from './metadata/carry';
import type { MetadataChoice } from './write/options';

/** What a file holds that an edit of it, written in `format`, would lack without having been asked to. */
export async function findLosses(bytes: Uint8Array, format: ExportFormat, choice: MetadataChoice) {
  const { raster, unread } = await decodePicture(bytes, 'The original');
  const { width, height } = raster;
  const { lost, hasLocation } = await carryMetadata({ bytes, width, height }, { format, width, height }, choice);
  return { lost: [...unread, ...lost], losesLocation: hasLocation && !choice.keepLocation };
}
