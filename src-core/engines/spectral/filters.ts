import type { Box, Size } from '../../numeric/box';
import { hashUnit } from '../../numeric/random';
import { whiteOf } from '../../image/raster';
import type { Work } from '../../runtime/work';
import type { SampleChannel } from './channels';
import { paddedSide, withComplexPlane, type ComplexPlane } from '../../numeric/fft/complex-plane';

/**
 * An impulse response for each channel, with arbitrary gain. Given the same noise, their outputs are correlated as the
 * sample's channels are.
 */
export interface Filters extends Size {
  taps: Float32Array[];
}

const MAX_SIDE = 1024;
/**
 * A filter is cut to the result's size, but never to less than this, or a small tile could miss the narrow spectral
 * peak of stripes.
 */
const MIN_SIDE_LIMIT = 64;
/** Segments along each side of a sample. */
const MAX_SEGMENTS = 4;
/** The fraction of a segment that tapers off at each end. A sharp border would leak along both axes of the spectrum. */
const TAPER = 0.25;

/** A part of a sample, no larger than the filter, whose spectrum is measured. */
interface Segment extends Box {
  sample: number;
  /** Its weight in its sample's mean power. */
  powerFraction: number;
}

/**
 * White noise that is filtered with a picture gets that picture's spectrum, so a filter is the sample itself, less
 * its mean. `channels` holds, for each channel of the result, that channel of each sample.
 */
export function designFilters(channels: SampleChannel[][], result: Size, work: Work): Filters {
  const boxes = channels[0].map(({ box }) => box);
  const along = (side: keyof Size) =>
    Math.min(MAX_SIDE, Math.max(MIN_SIDE_LIMIT, result[side]), Math.max(...boxes.map((box) => box[side])));
  const size = { width: along('width'), height: along('height') };
  const segments = boxes.flatMap((box, sample) => cutSegments(box, size, sample));
  if (segments.length === 1) return { ...size, taps: channels.map(([only]) => readSegment(only, segments[0], work)) };
  const padded = { width: paddedSide(size.width), height: paddedSide(size.height) };
  return withComplexPlane(padded, work.checkpoint, (plane) => {
    const taps = welchSpectra(channels, segments, plane, work).map((spectrum) => {
      plane.values.set(spectrum);
      plane.transform('backward');
      return tukeyWindowed(size, work, (x, y) => plane.values[y * padded.width + x]);
    });
    return { ...size, taps };
  });
}

function cutSegments(box: Box, size: Size, sample: number): Segment[] {
  const [width, height] = [Math.min(box.width, size.width), Math.min(box.height, size.height)];
  const starts = (whole: number, part: number) => {
    const count = Math.min(MAX_SEGMENTS, Math.round(whole / part));
    return Array.from({ length: count }, (_, i) => Math.floor((whole - part) * (count > 1 ? i / (count - 1) : 0.5)));
  };
  const [lefts, tops] = [starts(box.width, width), starts(box.height, height)];
  const powerFraction = 1 / (lefts.length * tops.length);
  return tops.flatMap((y) => lefts.map((x) => ({ x: box.x + x, y: box.y + y, width, height, sample, powerFraction })));
}

/**
 * A spectrum for each channel, with the mean power of all the segments (Welch's method). A weighted sum of their
 * spectra supplies the phases and the ratios between channels. Segments may cancel in that sum, so each frequency is
 * then rescaled to the mean power, by one factor for all channels.
 */
function welchSpectra(
  channels: SampleChannel[][],
  segments: Segment[],
  plane: ComplexPlane,
  work: Work,
): Float32Array[] {
  const { values } = plane;
  const area = values.length / 2;
  const meanPower = new Float32Array(area);
  const powerOfSum = new Float32Array(area);
  const sums = channels.map((samples, c) => {
    const sum = new Float32Array(values.length);
    const deviation = Math.max(...samples.map((channel) => channel.deviation));
    if (deviation === 0) return sum;
    segments.forEach((segment, p) => {
      work.progress((c + p / segments.length) / channels.length);
      plane.loadPadded(readSegment(samples[segment.sample], segment, work), segment);
      plane.transform('forward');
      const scale =
        (samples[segment.sample].deviation / deviation) *
        Math.sqrt(segment.powerFraction / (segment.width * segment.height));
      // The weights are unequal, so that a pattern and its negative do not cancel exactly.
      const weight = scale * (0.5 + hashUnit(0, p));
      for (let i = 0; i < values.length; i++) sum[i] += weight * values[i];
      addPower(meanPower, values, scale);
    });
    addPower(powerOfSum, sum, 1);
    return sum;
  });
  for (const sum of sums) {
    work.checkpoint();
    for (let i = 0; i < area; i++) {
      const gain = powerOfSum[i] > 0 ? Math.sqrt(meanPower[i] / powerOfSum[i]) : 0;
      sum[i] *= gain;
      sum[area + i] *= gain;
    }
  }
  return sums;
}

function addPower(power: Float32Array, spectrum: Float32Array, scale: number): void {
  const area = power.length;
  for (let i = 0; i < area; i++) power[i] += (scale * spectrum[i]) ** 2 + (scale * spectrum[area + i]) ** 2;
}

/** A windowed segment, in standard deviations from the mean. Hidden pixels are 0. */
function readSegment(
  { raster, offset, hidden, mean, deviation }: SampleChannel,
  segment: Box,
  work: Work,
): Float32Array {
  if (deviation === 0) return new Float32Array(segment.width * segment.height);
  const { samples, width, channels } = raster;
  const centre = mean * whiteOf(raster);
  const scale = 1 / (deviation * whiteOf(raster));
  return tukeyWindowed(segment, work, (x, y) => {
    const pixel = (segment.y + y) * width + segment.x + x;
    const value = (samples[pixel * channels + offset] - centre) * scale;
    return Number.isFinite(value) && !hidden?.[pixel] ? value : 0;
  });
}

/** The values under a Tukey window. */
function tukeyWindowed({ width, height }: Size, work: Work, valueAt: (x: number, y: number) => number): Float32Array {
  const [across, down] = [width, height].map((side) =>
    Float32Array.from({ length: side }, (_, i) => {
      const inward = (Math.min(i, side - 1 - i) + 0.5) / (TAPER * side);
      return Math.sin((Math.PI / 2) * Math.min(1, inward)) ** 2;
    }),
  );
  const values = new Float32Array(width * height);
  for (let y = 0; y < height; y++) {
    work.checkpoint();
    for (let x = 0; x < width; x++) values[y * width + x] = across[x] * down[y] * valueAt(x, y);
  }
  return values;
}
