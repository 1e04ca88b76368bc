import { FloatType, RedFormat, RGBAFormat } from 'three';
import { EXRLoader } from 'three/examples/jsm/loaders/EXRLoader.js';
import { intersect } from '#core/image/box';
import { createRaster, hasAlpha, type Channels, type Raster } from '#core/image/raster';
import { matrixOf } from '../colour/build';
import { parseExr, plainExr, ROWS_PER_CHUNK, type ExrChannel, type ExrFile } from './exr-file';
import { mendFloats, tagLight } from './floats';
import { unpremultiply } from './pixels';
import { admit, unsupported, type Reader, type Source } from './reader';

const FIRST_DWA = 8;

export const read: Reader = (source) => {
  const file = parseExr(source.bytes);
  admit(file.data, source);
  const size = admit(file.display, source);
  const chosen = chooseChannels(file.channels);
  checkSupported(file, chosen, source);
  if (file.parts > 1 || chosen.length < file.channels.length) {
    source.notify(`has several layers or parts. Only ${chosen.map(({ name }) => name).join(', ')} was read.`);
  }
  const raster = createRaster(size, { channels: chosen.length as Channels, depth: 32 });
  if (isOnePass(chosen)) decodeInto(raster, 0, file, chosen);
  else chosen.forEach((channel, i) => decodeInto(raster, i, file, [channel]));
  mendFloats(raster, source);
  if (hasAlpha(raster)) unpremultiply(raster);
  const primaries = file.attributes.get('chromaticities');
  return tagLight(raster, primaries && matrixOf(Array.from({ length: 8 }, (_, i) => primaries.readFloatLE(4 * i))));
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

function checkSupported({ attributes, channels, compression }: ExrFile, chosen: ExrChannel[], source: Source): void {
  const isSubsampled = ({ details }: ExrChannel) => details.readInt32LE(8) !== 1 || details.readInt32LE(12) !== 1;
  // DWA packs R, G, B and A according to their names, so they cannot be passed off as Y.
  const needsRenaming =
    (chosen.length < 3 || !isOnePass(chosen)) && chosen.some((one) => /^[RGBA]$/i.test(suffixOf(one)));
  const obstacles = {
    'deep pixels': attributes.get('type')?.toString().startsWith('deep'),
    'subsampled colour': channels.some(isSubsampled),
    'integer channels': channels.some((channel) => typeOf(channel) !== 1 && typeOf(channel) !== 2),
    'this compression': compression >= ROWS_PER_CHUNK.length || (compression >= FIRST_DWA && needsRenaming),
  };
  for (const [obstacle, isPresent] of Object.entries(obstacles)) {
    if (isPresent) throw unsupported(source, `an EXR with ${obstacle}`, 'Export it as RGBA with ZIP compression.');
  }
}

/** Decodes one channel, or three or four, into the raster's channels from `first` on. What the data does not cover stays 0. */
function decodeInto(raster: Raster, first: number, file: ExrFile, channels: ExrChannel[]): void {
  const isSingle = channels.length === 1;
  const nameOf = (channel: ExrChannel) =>
    (isSingle ? 'Y' : 'RGBA')[channels.indexOf(channel)] ?? `unused.${channel.name}`;
  const loader = new EXRLoader().setDataType(FloatType).setOutputFormat(isSingle ? RedFormat : RGBAFormat);
  const values = loader.parse(plainExr(file, file.channels.map(nameOf))).data;
  const { data, display } = file;
  const shown = intersect(data, display);
  if (!shown) return;
  const step = isSingle ? 1 : 4;
  for (let y = shown.y; y < shown.y + shown.height; y++) {
    // The decoder's rows run from the bottom.
    let from = ((data.y + data.height - 1 - y) * data.width + shown.x - data.x) * step;
    let to = ((y - display.y) * display.width + shown.x - display.x) * raster.channels + first;
    for (let x = 0; x < shown.width; x++, from += step, to += raster.channels) {
      for (let c = 0; c < channels.length; c++) raster.samples[to + c] = values[from + c];
    }
  }
}
