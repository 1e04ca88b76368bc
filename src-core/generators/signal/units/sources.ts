import { TENT } from '../../../numeric/filters';
import { luminance } from '../../../image/colour';
import { hash } from '../../../numeric/random';
import { colourChannels, hasAlpha, whiteOf, type Raster } from '../../../image/raster';
import { addressOf } from '../../../runtime/wasm';
import { VECTOR_CELLS } from '../layout';
import { resample } from '../resample';
import type { Unit, Wiring } from '../context';

export const noise: Unit<{ fresh: boolean }> = (wiring, { fresh }) => {
  const { context, output } = wiring;
  const { columns, row } = keysOf(wiring, fresh);
  const rows = context.rowsOf(output);
  return (step) => context.eachRow((_, y) => context.wasm.noiseRow(rows[y], columns, context.rowBytes, row(y, step)));
};

export const chance: Unit<{ chance: number; fresh: boolean }> = (wiring, { chance, fresh }) => {
  const { context, output } = wiring;
  const { columns, row } = keysOf(wiring, fresh);
  const rows = context.rowsOf(output);
  const weights = context.rowsOf(wiring.input('weight', 1));
  return (step) =>
    context.eachRow((_, y) =>
      context.wasm.chanceRow(rows[y], weights[y], columns, context.rowBytes, row(y, step), chance),
    );
};

/** The keys that the noise hashes. `fresh` makes the rows' keys depend on the step. */
function keysOf({ context, seed }: Wiring, fresh: boolean) {
  return {
    columns: addressOf(
      context.integers(Array.from({ length: context.grid.width + VECTOR_CELLS }, (_, x) => hash(seed, x))),
    ),
    row: (y: number, step: number) => hash(seed, y, fresh ? step : 0, 1) | 0,
  };
}

type Form = 'disc' | 'dome' | 'cone' | 'ring' | 'border' | 'top' | 'across' | 'down';

export const shape: Unit<{ form: Form; size: number }> = ({ context, output }, { form, size }) => {
  const { width, height } = context.grid;
  const distance = (x: number, y: number) => Math.sqrt((x - (width >> 1)) ** 2 + (y - (height >> 1)) ** 2) / size;
  const forms: Record<Form, (x: number, y: number) => number> = {
    disc: (x, y) => Number(distance(x, y) < 1),
    dome: (x, y) => Math.sqrt(Math.max(0, 1 - distance(x, y) ** 2)),
    cone: (x, y) => Math.max(0, 1 - distance(x, y)),
    ring: (x, y) => Math.max(0, 1 - (4 * distance(x, y) - 3) ** 2) ** 2,
    border: (x, y) => Number(Math.min(x, y, width - 1 - x, height - 1 - y) < size),
    top: (_, y) => Number(y < size),
    across: (x) => (x + 0.5) / width,
    down: (_, y) => (y + 0.5) / height,
  };
  const valueAt = forms[form];

  return () =>
    context.eachRow((start, y) => {
      for (let x = 0; x < width; x++) output[start + x] = valueAt(x, y);
    });
};

type Channel = 'brightness' | 'red' | 'green' | 'blue' | 'alpha';

export const picture: Unit<{ channel: Channel; fit: 'stretch' | 'repeat' }> = (wiring, { channel, fit }) => {
  const { context, output, picture } = wiring;
  const { grid } = context;
  if (!picture) {
    const standIn = wiring.input('standIn');
    return () => context.wasm.copy(addressOf(output), addressOf(standIn), context.bytes);
  }
  return () => {
    const values = channelOf(picture, channel);
    const { width, height } = picture;
    if (fit === 'stretch')
      return output.set(resample(values, { ...grid, width, height }, grid, TENT, context.checkpoint));
    context.eachRow((start, y) => {
      for (let x = 0; x < grid.width; x++) output[start + x] = values[(y % height) * width + (x % width)];
    });
  };
};

/** Premultiplied by alpha, so that no colour hidden under transparency shows. */
function channelOf(raster: Raster, channel: Channel): Float32Array {
  const { samples, channels } = raster;
  const white = whiteOf(raster);
  const values = channel === 'brightness' ? luminance(raster) : new Float32Array(raster.width * raster.height).fill(1);
  const multiply = (offset: number) => {
    for (let i = 0; i < values.length; i++) values[i] *= samples[i * channels + offset] / white;
  };
  const colour = ['red', 'green', 'blue'].indexOf(channel);
  if (colour >= 0) multiply(colour % colourChannels(raster));
  if (hasAlpha(raster)) multiply(channels - 1);
  return values;
}
