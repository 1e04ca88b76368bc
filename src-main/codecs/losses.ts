import { decodePicture } from './decode';
import type { ExportFormat } from './formats';
import { carryMetadata } from './metadata/carry';
import type { MetadataChoice } from './write/options';

/** No edit could keep these: any change breaks the signature, and what cannot be read is lost already. */
const NO_LOSS = ['the Content Credentials', 'damaged Exif fields'];

/** What a file holds that an edit of it in place, written in `format`, would lack without having been asked to. */
export async function findLosses(bytes: Uint8Array, format: ExportFormat, choice: MetadataChoice): Promise<string[]> {
  const { raster, unread } = await decodePicture(bytes, 'The original');
  const { width, height } = raster;
  const inPlace = { ...choice, replacesOriginal: true };
  const { lost } = await carryMetadata({ bytes, width, height }, { format, width, height }, inPlace);
  return [...unread, ...lost.filter((what) => !NO_LOSS.includes(what))];
}
