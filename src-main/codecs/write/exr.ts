import { deflate } from 'node:zlib';
import { hasAlpha, type Raster } from '#core/image/raster';
import { asBuffer, concatenate, latin1 } from '../bytes';
import { primariesOf } from '../colour/primaries';
import { attribute, int32sLE, ROWS_PER_CHUNK } from '../read/exr-file';
import { deflateInBackground } from './bands';
import type { WriterOptions } from './options';

const ZIP = 3;
const CHUNKS_IN_FLIGHT = 8;
/** By the number of channels. */
const CHANNEL_NAMES = ['', 'Y', 'YA', 'RGB', 'RGBA'];

const float32sLE = (...values: readonly number[]) => asBuffer(Float32Array.from(values));

/** Linear floats as scan lines with ZIP compression. They are stored as half floats if that changes no value. */
export async function writeExr(raster: Raster, { metadata }: WriterOptions = {}): Promise<Uint8Array> {
  const { width, height, channels, profile } = raster;
  const samples = hasAlpha(raster) ? premultiplied(raster) : (raster.samples as Float32Array);
  const bits = new Uint32Array(samples.buffer, samples.byteOffset, samples.length);
  const halves = asHalves(samples);
  // The file has its channels in alphabetical order.
  const names = [...CHANNEL_NAMES[channels]].sort();
  const order = names.map((name) => CHANNEL_NAMES[channels].indexOf(name));

  const chunks: Promise<Uint8Array>[] = [];
  for (let top = 0; top < height; top += ROWS_PER_CHUNK[ZIP]) {
    await chunks.at(-CHUNKS_IN_FLIGHT);
    const rows = Math.min(ROWS_PER_CHUNK[ZIP], height - top);
    const planes = new (halves ? Uint16Array : Uint32Array)(rows * width * channels);
    const source = halves ?? bits;
    for (let y = top, o = 0; y < top + rows; y++) {
      for (const c of order) for (let x = 0; x < width; x++) planes[o++] = source[(y * width + x) * channels + c];
    }
    chunks.push(
      compress(new Uint8Array(planes.buffer)).then((data) => concatenate([int32sLE(top, data.length), data])),
    );
  }

  const window = int32sLE(0, 0, width - 1, height - 1);
  const list = names.flatMap((name) => [latin1(`${name}\0`), int32sLE(halves ? 1 : 2, 0, 1, 1)]);
  const primaries = profile && channels > 2 ? primariesOf(profile) : undefined;
  const attributes: [name: string, type: string, value: Uint8Array][] = [
    ['channels', 'chlist', concatenate([...list, Uint8Array.of(0)])],
    ['compression', 'compression', Uint8Array.of(ZIP)],
    ['dataWindow', 'box2i', window],
    ['displayWindow', 'box2i', window],
    ['lineOrder', 'lineOrder', Uint8Array.of(0)],
    ['pixelAspectRatio', 'float', float32sLE(1)],
    ['screenWindowCenter', 'v2f', float32sLE(0, 0)],
    ['screenWindowWidth', 'float', float32sLE(1)],
    ...(metadata?.exrAttributes ?? []),
  ];
  if (primaries) attributes.push(['chromaticities', 'chromaticities', float32sLE(...primaries)]);
  const hasLongNames = attributes.some(([name, type]) => Math.max(name.length, type.length) > 31);
  const header = concatenate([
    latin1('v/1\x01'),
    Uint8Array.of(2, hasLongNames ? 4 : 0, 0, 0),
    ...[...new Map(attributes.map((entry) => [entry[0], entry])).values()].flatMap((entry) => attribute(...entry)),
    Uint8Array.of(0),
  ]);
  const bodies = await Promise.all(chunks);
  let at = header.length + 8 * bodies.length;
  const offsets = BigUint64Array.from(bodies, ({ length }) => BigInt((at += length) - length));
  return concatenate([header, new Uint8Array(offsets.buffer), ...bodies]);
}

/** Where alpha is 0 the colour stays, as it does on reading: in EXR that is light that hides nothing, such as a glow. */
function premultiplied({ samples, channels }: Raster): Float32Array {
  const result = Float32Array.from(samples);
  for (let i = 0, alpha = channels - 1; i < result.length; i += channels, alpha += channels) {
    if (result[alpha] > 0 && result[alpha] < 1) for (let c = i; c < alpha; c++) result[c] *= result[alpha];
  }
  return result;
}

/** The samples' bits as half floats, if every one is a half float but for the rounding of premultiplying. */
function asHalves(samples: Float32Array): Uint16Array | undefined {
  const bits = new Uint32Array(samples.buffer, samples.byteOffset, samples.length);
  const halves = new Uint16Array(samples.length);
  for (let i = 0; i < samples.length; i++) {
    const size = Math.abs(samples[i]);
    // Below 2^-14, half floats have a fixed step.
    const exponent = Math.max(-14, ((bits[i] >>> 23) & 255) - 127);
    const steps = size * STEPS_PER_UNIT[exponent + 14];
    const whole = Math.round(steps);
    if (!(size <= 65_504 && Math.abs(steps - whole) <= whole * 2 ** -22)) return undefined;
    halves[i] = ((bits[i] >>> 16) & 0x8000) | (((exponent + 14) << 10) + whole);
  }
  return halves;
}

const STEPS_PER_UNIT = Float64Array.from({ length: 30 }, (_, i) => 2 ** (24 - i));

/** The even bytes go before the odd, and each becomes its difference from the last. What does not shrink is left as it is. */
async function compress(bytes: Uint8Array): Promise<Uint8Array> {
  const half = bytes.length / 2;
  const predicted = new Uint8Array(bytes.length);
  for (let i = 0, last = 128; i < bytes.length; i++) {
    const value = bytes[i < half ? 2 * i : 2 * (i - half) + 1];
    predicted[i] = value - last + 128;
    last = value;
  }
  const packed = await deflateInBackground(deflate, predicted, { level: 4 });
  return packed.length < bytes.length ? packed : bytes;
}
