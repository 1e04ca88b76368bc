// Reads OpenEXR. exr-file.ts parses the header and wraps each chunk as a small file, which three.js decompresses.
import { createContext, Script } from 'node:vm';
import { DataUtils, FloatType, HalfFloatType, RedFormat, RGBAFormat } from 'three';
import { EXRLoader } from 'three/examples/jsm/loaders/EXRLoader.js';
import { intersect, sameSize } from '#core/numeric/box';
import { createRaster, hasAlpha, type Channels, type Raster } from '#core/image/raster';
import { rgbToXyzMatrix } from '../colour/build';
import { chunkAsFile, parseExr, readChunks, ROWS_PER_CHUNK, type ExrChannel, type ExrFile } from './exr-file';
import { replaceNonFinite, tagIfLinearLight } from './floats';
import { unpremultiply } from './pixels';
import { checkHeaderSize, unsupported, type Reader, type InputFile } from './reader';

// Compression methods.
const PIZ = 4;
const FIRST_DWA = 8;
// Sample types.
const HALF = 1;
const FLOAT = 2;

/** With `MS_PER_SAMPLE`, the timeout for one chunk. It is over ten times what a valid one needs. */
const BASE_TIMEOUT_MS = 2000;
const MS_PER_SAMPLE = 0.005;
const CALL_DECODE = new Script('decode()');
const timeoutContext = createContext();

export const read: Reader = (source) => {
  const file = parseExr(source.bytes);
  checkHeaderSize(file.data, source);
  const size = checkHeaderSize(file.display, source);
  const chosen = chooseChannels(file.channels);
  checkSupported(file, chosen, source);
  if (file.parts > 1 || chosen.length < file.channels.length) {
    source.notify(`has several layers or parts. Only ${chosen.map(({ name }) => name).join(', ')} was read.`);
    source.leaveUnread('the other layers');
  }
  if (!sameSize(intersect(file.data, file.display) ?? size, file.data))
    source.leaveUnread('the pixels outside the frame');
  // The last byte of the tiles' description says whether there are smaller levels.
  if ((file.attributes.get('tiles')?.[8] ?? 0) & 15) source.leaveUnread('the mip levels');
  const raster = createRaster(size, { channels: chosen.length as Channels, depth: 32 });
  if (isOnePass(chosen)) decodeInto(raster, 0, file, chosen);
  else chosen.forEach((channel, i) => decodeInto(raster, i, file, [channel]));
  replaceNonFinite(raster, source);
  if (hasAlpha(raster)) unpremultiply(raster);
  const primaries = file.attributes.get('chromaticities');
  return tagIfLinearLight(
    raster,
    primaries && rgbToXyzMatrix(Array.from({ length: 8 }, (_, i) => primaries.readFloatLE(4 * i))),
  );
};

/** The colour of the main layer, or else its grey, or else the first channel; and the layer's alpha. */
function chooseChannels(channels: ExrChannel[]): ExrChannel[] {
  const byName = new Map(channels.map((channel) => [channel.name, channel]));
  const layers = ['', ...new Set(channels.map(layerOf))].sort((a, b) => rank(a) - rank(b));
  for (const names of [['R', 'G', 'B'], ['Y']]) {
    const layer = layers.find((layer) => names.every((name) => byName.has(layer + name)));
    if (layer !== undefined) return [...names, 'A'].flatMap((name) => byName.get(layer + name) ?? []);
  }
  if (channels.length === 0) throw new Error('it has no channels');
  return [channels.find(({ name }) => name !== 'A') ?? channels[0]];
}

const layerOf = ({ name }: ExrChannel) => name.slice(0, name.lastIndexOf('.') + 1);
const suffixOf = (channel: ExrChannel) => channel.name.slice(layerOf(channel).length);
const typeOf = ({ details }: ExrChannel) => details.readInt32LE(0);
const rank = (layer: string) => (layer === '' ? 0 : /combined|beauty|rgba/i.test(layer) ? 1 : 2);

/** The decoder gives RGB or RGBA of one sample type, or else a single channel. */
function isOnePass(chosen: ExrChannel[]): boolean {
  return chosen.length !== 2 && chosen.every((channel) => typeOf(channel) === typeOf(chosen[0]));
}

/** The decoder's DWA fails or errs on tiles, on several layers, on renamed colours and on a lone float channel. */
function isSupportedDwa({ attributes, channels }: ExrFile, chosen: ExrChannel[]): boolean {
  if (attributes.has('tiles') || chosen.length < channels.length || !isOnePass(chosen)) return false;
  return chosen.length > 1 || (suffixOf(chosen[0]) === 'Y' && typeOf(chosen[0]) === HALF);
}

function checkSupported(file: ExrFile, chosen: ExrChannel[], source: InputFile): void {
  const { attributes, channels, compression } = file;
  const isSubsampled = ({ details }: ExrChannel) => details.readInt32LE(8) !== 1 || details.readInt32LE(12) !== 1;
  const unsupportedFeatures = {
    'deep pixels': attributes.get('type')?.toString().startsWith('deep'),
    'subsampled colour': channels.some(isSubsampled),
    'integer channels': channels.some((channel) => ![HALF, FLOAT].includes(typeOf(channel))),
    'this compression':
      compression >= ROWS_PER_CHUNK.length || (compression >= FIRST_DWA && !isSupportedDwa(file, chosen)),
  };
  for (const [feature, isPresent] of Object.entries(unsupportedFeatures)) {
    if (isPresent) throw unsupported(source, `an EXR with ${feature}`, 'Export it as RGBA with ZIP compression.');
  }
}

/** Decodes one channel, or three or four, into the raster's channels from `first` on. What no chunk covers stays 0. */
function decodeInto(raster: Raster, first: number, file: ExrFile, channels: ExrChannel[]): void {
  const letters = channels.length === 1 ? 'Y' : 'RGBA';
  const layout = channels.length === 1 ? RedFormat : RGBAFormat;
  const names = file.channels.map((channel) => letters[channels.indexOf(channel)] ?? `unused.${channel.name}`);
  // The decoder is slow at widening half floats itself.
  const isHalf = typeOf(channels[0]) === HALF;
  const loader = new EXRLoader().setDataType(isHalf ? HalfFloatType : FloatType).setOutputFormat(layout);
  const { display } = file;
  for (const chunk of readChunks(file)) {
    const { box } = chunk;
    const shown = intersect(box, display);
    if (!shown) continue;
    const decode = () => loader.parse(chunkAsFile(file, chunk, names)).data;
    const hasHuffmanCodes = file.compression === PIZ || file.compression >= FIRST_DWA;
    const values = hasHuffmanCodes ? withTimeout(decode, box.width * box.height * names.length) : decode();
    if (!values) throw new Error('The decoder returned no pixels.');
    for (let y = shown.y; y < shown.y + shown.height; y++) {
      // The decoder's rows run from the bottom.
      let from = ((box.y + box.height - 1 - y) * box.width + shown.x - box.x) * letters.length;
      let to = ((y - display.y) * display.width + shown.x - display.x) * raster.channels + first;
      for (let x = 0; x < shown.width; x++, from += letters.length, to += raster.channels) {
        for (let c = 0; c < channels.length; c++) {
          raster.samples[to + c] = isHalf ? DataUtils.fromHalfFloat(values[from + c]) : values[from + c];
        }
      }
    }
  }
}

/** The decoder loops for ever on Huffman codes that overrun their chunk. Only a script's timeout can interrupt it. */
function withTimeout<T>(decode: () => T, samples: number): T {
  timeoutContext.decode = decode;
  try {
    return CALL_DECODE.runInContext(timeoutContext, { timeout: Math.ceil(BASE_TIMEOUT_MS + samples * MS_PER_SAMPLE) });
  } catch (cause) {
    throw new Error('its compressed data makes no sense', { cause });
  } finally {
    timeoutContext.decode = undefined;
  }
}
