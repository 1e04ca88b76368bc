import { colourChannels, type Raster } from '../../image/raster';
import type { Point } from '../../numeric/box';
import { boxBlur, withPadding } from '../../numeric/blur';
import type { Wrap } from '../../numeric/edges';
import { createPlane, momentsOf, type Plane } from '../../numeric/plane';
import { InputError } from '../../runtime/errors';
import { readPlane, type ChannelWeights } from './heights';

/** Places in the picture whose colours lie low, and high. */
export interface Marks {
  low: Point[];
  high: Point[];
}

const CHANNELS: ChannelWeights[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

export function checkMarks({ width, height }: Raster, { low, high }: Marks): void {
  const outside = [...low, ...high].find(({ x, y }) => x >= width || y >= height);
  if (!outside) return;
  throw new InputError(`The mark at ${outside.x},${outside.y} is outside the ${width}x${height} picture. Move it in.`);
}

/**
 * A plane, reduced by `factor`, that says how much nearer each colour is to a high mark's than to a low mark's, with
 * white at 1. Where one kind has no mark, the picture's mean colour stands for it.
 */
export function markedTones(picture: Raster, marks: Marks, factor: number, wrap: Wrap, checkpoint: () => void): Plane {
  const planes = CHANNELS.slice(0, colourChannels(picture)).map((weights) =>
    readPlane(picture, weights, factor, checkpoint, 'even'),
  );
  const smooth = planes.map((plane) => withPadding(plane, 1, wrap, (padded) => boxBlur(padded, 1, checkpoint)));
  const tones = createPlane(planes[0]);
  const cellOf = ({ x, y }: Point) =>
    Math.floor((y * tones.height) / picture.height) * tones.width + Math.floor((x * tones.width) / picture.width);
  for (const [points, sign] of [
    [marks.low, 1],
    [marks.high, -1],
  ] as const) {
    const colours = points.map((point) => smooth.map(({ values }) => values[cellOf(point)]));
    if (colours.length === 0) colours.push(planes.map((plane) => momentsOf(plane).mean));
    const nearest = new Float32Array(tones.values.length).fill(Infinity);
    for (const colour of colours) {
      checkpoint();
      for (let i = 0; i < nearest.length; i++) {
        let squares = 0;
        for (let c = 0; c < planes.length; c++) squares += (planes[c].values[i] - colour[c]) ** 2;
        nearest[i] = Math.min(nearest[i], squares);
      }
    }
    for (let i = 0; i < nearest.length; i++) tones.values[i] += (sign * Math.sqrt(nearest[i] / planes.length)) / 2;
  }
  return tones;
}
