import type { Size } from '../numeric/box';
import { createRaster, type Raster } from './raster';

/** A colour gradient: `#rrggbb` stops from 0 to 1, interpolated linearly, and constant beyond the ends. */
export type Ramp = readonly { at: number; colour: string }[];

/** `count` colours at even steps from one end to the other, interleaved. A ramp of greys gives one channel. */
export function rampTable(ramp: Ramp, count: number, white: number): { channels: 1 | 3; table: Uint16Array } {
  const channels = ramp.every(({ colour }) => new Set(channelsOf(colour)).size === 1) ? 1 : 3;
  const table = new Uint16Array(count * channels);
  const stops = ramp.toSorted((a, b) => a.at - b.at);
  const colours = stops.map(({ colour }) => channelsOf(colour));
  for (let i = 0, next = 0; i < count; i++) {
    const position = i / Math.max(1, count - 1);
    while (next < stops.length && stops[next].at <= position) next++;
    const [below, above] = [Math.max(0, next - 1), Math.min(stops.length - 1, next)];
    const fraction = above > below ? (position - stops[below].at) / (stops[above].at - stops[below].at) : 0;
    for (let c = 0; c < channels; c++) {
      table[i * channels + c] = Math.round(
        white * (colours[below][c] + fraction * (colours[above][c] - colours[below][c])),
      );
    }
  }
  return { channels, table };
}

/** A 16-bit picture of values from 0 to 1. Those beyond take the colours of the ends. */
export function paintValues(values: Float32Array, size: Size, ramp: Ramp): Raster {
  const { channels, table } = rampTable(ramp, 65536, 65535);
  const raster = createRaster(size, { channels, depth: 16 });
  const { samples } = raster;
  for (let i = 0, at = 0; i < values.length; i++) {
    const from = (values[i] > 0 ? Math.min(65535, Math.round(values[i] * 65535)) : 0) * channels;
    for (let c = 0; c < channels; c++) samples[at++] = table[from + c];
  }
  return raster;
}

function channelsOf(colour: string): number[] {
  return [1, 3, 5].map((start) => parseInt(colour.slice(start, start + 2), 16) / 255);
}
