import { inflateSync } from 'node:zlib';
import { createRaster, type Channels } from '#core/image/raster';
import { isTurnedOff } from '../../speedups';
import { checkedSlice } from '../bytes';
import { readChunks, type PngChunks } from '../png/chunks';
import { COLOUR_TYPES } from '../png/format';
import { FILTER_TYPE_BYTES } from '../png/layout';
import { unfilterRows } from '../png/rows';
import { checkHeaderSize, type Reader } from './reader';

const MAX_PROFILE_BYTES = 2 ** 25;

/** A transparent colour key, and Exif data, which may hold an orientation. */
const CHUNKS_FOR_SHARP = ['tRNS', 'eXIf'];

/** Plain 8- and 16-bit files are read here, in less time than sharp takes to load. The rest go to sharp. */
export const read: Reader = async (source) => {
  const chunks = readChunks(source.bytes);
  const header = chunks.get('IHDR')?.[0];
  if (header?.length !== 13) throw new Error('it has no header');
  const size = checkHeaderSize({ width: header.readUInt32BE(0), height: header.readUInt32BE(4) }, source);
  if (chunks.has('acTL')) {
    source.notify('is animated. Only its first frame was read.');
    source.leaveUnread('the later frames');
  }
  const depth = header[8];
  const colourType = header[9];
  const interlace = header[12];
  const channels = ([1, 2, 3, 4] as Channels[]).find((count) => COLOUR_TYPES[count] === colourType);
  const needsSharp = interlace || CHUNKS_FOR_SHARP.some((type) => chunks.has(type)) || isTurnedOff('png-reader');
  if (!channels || (depth !== 8 && depth !== 16) || needsSharp) {
    return (await import('./with-sharp')).read(source);
  }
  const length = size.height * (FILTER_TYPE_BYTES + (size.width * channels * depth) / 8);
  // One output buffer saves joining many. The slack is for writers that leave a few bytes over.
  const zlibOptions = { chunkSize: length + 64, maxOutputLength: 2 * length + 1024 };
  const filtered = checkedSlice(inflateSync(Buffer.concat(chunks.get('IDAT') ?? []), zlibOptions), 0, length);
  const raster = createRaster(size, { channels, depth, profile: readProfile(chunks, source.notify) });
  unfilterRows(filtered, raster);
  return raster;
};

function readProfile(chunks: PngChunks, notify: (notice: string) => void): Uint8Array | undefined {
  const chunk = chunks.get('iCCP')?.[0];
  if (!chunk) return undefined;
  try {
    return new Uint8Array(inflateSync(chunk.subarray(chunk.indexOf(0) + 2), { maxOutputLength: MAX_PROFILE_BYTES }));
  } catch {
    notify('has a damaged colour profile, which was left out.');
    return undefined;
  }
}
