import type { Box, Size } from '../../numeric/box';
import { hashUnit } from '../../numeric/random';
import { whiteOf } from '../../image/raster';
import type { Work } from '../../runtime/work';
import type { Channel } from './channels';
import { paddedSide, withComplexPlane, type ComplexPlane } from '../../numeric/fft/complex-plane';

/** An impulse response for each channel, at any scale. Fed the same noise, they keep the channels in step. */
export interface Filters extends Size {
  taps: Float32Array[];
}

const LONGEST_SIDE = 1024;
/** A filter is no longer than the result, down to this, or a tile could miss the narrow peak that stripes make. */
const SHORTEST_CUT = 64;
/** Pieces along each side of a sample. */
const MOST_PIECES = 4;
/** The share of a piece that fades out at each end. A sharp border would put a cross in the spectrum. */
const FADE = 0.25;

interface Piece extends Box {
  sample: number;
  /** Its share of the power. */
  share: number;
}

/**
 * White noise that is filtered with a picture gets that picture's spectrum, so a filter is the sample itself, less
 * its mean. `channels` holds, for each channel of the result, that channel of each sample.
 */
export function designFilters(channels: Channel[][], result: Size, work: Work): Filters {
  const boxes = channels[0].map(({ box }) => box);
  const along = (side: keyof Size) =>
    Math.min(LONGEST_SIDE, Math.max(SHORTEST_CUT, result[side]), Math.max(...boxes.map((box) => box[side])));
  const size = { width: along('width'), height: along('height') };
  const pieces = boxes.flatMap((box, sample) => cutPieces(box, size, sample));
  if (pieces.length === 1) return { ...size, taps: channels.map(([only]) => readPiece(only, pieces[0], work)) };
  const padded = { width: paddedSide(size.width), height: paddedSide(size.height) };
  return withComplexPlane(padded, work.checkpoint, (plane) => {
    const taps = mergePieces(channels, pieces, plane, work).map((spectrum) => {
      plane.values.set(spectrum);
      plane.transform('backward');
      return faded(size, work, (x, y) => plane.values[y * padded.width + x]);
    });
    return { ...size, taps };
  });
}

function cutPieces(box: Box, size: Size, sample: number): Piece[] {
  const [width, height] = [Math.min(box.width, size.width), Math.min(box.height, size.height)];
  const starts = (whole: number, part: number) => {
    const count = Math.min(MOST_PIECES, Math.round(whole / part));
    return Array.from({ length: count }, (_, i) => Math.floor((whole - part) * (count > 1 ? i / (count - 1) : 0.5)));
  };
  const [lefts, tops] = [starts(box.width, width), starts(box.height, height)];
  const share = 1 / (lefts.length * tops.length);
  return tops.flatMap((y) => lefts.map((x) => ({ x: box.x + x, y: box.y + y, width, height, sample, share })));
}

/**
 * A spectrum for each channel, with the mean power of all the pieces (Welch's estimate). Their sum gives it phases and
 * colours. But pieces may cancel in a sum, so each frequency is then scaled, by one factor for all channels.
 */
function mergePieces(channels: Channel[][], pieces: Piece[], plane: ComplexPlane, work: Work): Float32Array[] {
  const { values } = plane;
  const area = values.length / 2;
  const [wanted, found] = [new Float32Array(area), new Float32Array(area)];
  const sums = channels.map((samples, c) => {
    const sum = new Float32Array(values.length);
    const deviation = Math.max(...samples.map((channel) => channel.deviation));
    if (deviation === 0) return sum;
    pieces.forEach((piece, p) => {
      work.progress((c + p / pieces.length) / channels.length);
      plane.loadPadded(readPiece(samples[piece.sample], piece, work), piece);
      plane.transform('forward');
      const scale =
        (samples[piece.sample].deviation / deviation) * Math.sqrt(piece.share / (piece.width * piece.height));
      // Unequal, so that a pattern and its opposite leave something.
      const weight = scale * (0.5 + hashUnit(0, p));
      for (let i = 0; i < values.length; i++) sum[i] += weight * values[i];
      addPower(wanted, values, scale);
    });
    addPower(found, sum, 1);
    return sum;
  });
  for (const sum of sums) {
    work.checkpoint();
    for (let i = 0; i < area; i++) {
      const gain = found[i] > 0 ? Math.sqrt(wanted[i] / found[i]) : 0;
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

/** In deviations from the mean. */
function readPiece({ raster, offset, hidden, mean, deviation }: Channel, piece: Box, work: Work): Float32Array {
  if (deviation === 0) return new Float32Array(piece.width * piece.height);
  const { samples, width, channels } = raster;
  const [centre, scale] = [mean * whiteOf(raster), 1 / (deviation * whiteOf(raster))];
  return faded(piece, work, (x, y) => {
    const pixel = (piece.y + y) * width + piece.x + x;
    const value = (samples[pixel * channels + offset] - centre) * scale;
    return Number.isFinite(value) && !hidden?.[pixel] ? value : 0;
  });
}

/** The values under a Tukey window. */
function faded({ width, height }: Size, work: Work, valueAt: (x: number, y: number) => number): Float32Array {
  const [across, down] = [width, height].map((side) =>
    Float32Array.from({ length: side }, (_, i) => {
      const inward = (Math.min(i, side - 1 - i) + 0.5) / (FADE * side);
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
