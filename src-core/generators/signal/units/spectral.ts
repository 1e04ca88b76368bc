import type { Unit } from '../context';
import { LANES, Spectrum } from '../spectrum';

interface Response {
  profile: 'clouds' | 'blobs' | 'disc' | 'ring' | 'waves';
  size: number;
  slope: number;
  spread: number;
  stretch: number;
  angle: number;
  contrast: number;
}

/** The gain at a frequency along the grain and one across it, both in cycles per `size`. */
function profileOf({ profile, slope, spread }: Response): (along: number, across: number) => number {
  const gaussian = (square: number) => (square < 30 ? Math.exp(-square) : 0);
  const narrowness = 0.5 / spread ** 2;
  switch (profile) {
    case 'clouds':
      return (u, v) => Math.exp(-0.5 * slope * Math.log(1 + u * u + v * v));
    case 'blobs':
      return (u, v) => gaussian(u * u + v * v);
    case 'disc':
      return (u, v) => (u * u + v * v <= 1 ? 1 : 0);
    case 'ring':
      return (u, v) => gaussian(narrowness * (Math.sqrt(u * u + v * v) - 1) ** 2);
    case 'waves':
      return (u, v) => gaussian(narrowness * (u * u + (Math.abs(v) - 1) ** 2));
  }
}

/** Keeps the mean, and gives white noise `contrast` times its deviation, whatever the profile. */
export const spectrum: Unit<Response> = ({ context, output, input }, response) => {
  const { size, stretch, angle, contrast } = response;
  const { width, height } = context.grid;
  const from = input();
  const transform = new Spectrum(context);
  const [columns, rows] = [transform.across.frequencies, transform.down.frequencies];
  const gainAt = profileOf(response);
  const [cosine, sine] = [size * Math.cos((angle * Math.PI) / 180), size * Math.sin((angle * Math.PI) / 180)];
  const gains = context.arena.zeros(Float32Array, transform.bands * LANES * width);
  let power = 0;
  for (let y = 0; y < height; y++) {
    context.checkpoint();
    const start = (y - (y % LANES)) * width + (y % LANES);
    for (let x = y === 0 ? 1 : 0; x < width; x++) {
      const gain = gainAt(stretch * (cosine * columns[x] - sine * rows[y]), sine * columns[x] + cosine * rows[y]);
      gains[start + LANES * x] = gain;
      power += gain * gain;
    }
  }
  const scale = power > 0 ? contrast / Math.sqrt(power * context.cells) : 0;
  return () => {
    // The mean goes round the transform, whose rounding errors it would swell.
    const mean = context.wasm.sum(from, context.bytes) / context.cells;
    context.wasm.scale(output, from, context.bytes, 1, -mean);
    transform.load(output);
    transform.filter(output, (band) =>
      context.wasm.amplifyStrip(transform.band, gains.byteOffset + 4 * LANES * width * band, width, scale),
    );
    context.wasm.scale(output, output, context.bytes, 1, mean);
  };
};

/** Convolution with an impulse response that is another signal, whose middle cell is its origin. */
export const stamp: Unit<object> = ({ context, output, input }) => {
  const { width, height } = context.grid;
  const [from, brush, shifted] = [input(), context.view(input('brush')), context.view(output)];
  const [signal, response] = [new Spectrum(context), new Spectrum(context)];
  return () => {
    context.eachRow((_, y) => {
      const start = ((y + (height >> 1)) % height) * width;
      shifted.set(brush.subarray(start + (width >> 1), start + width), y * width);
      shifted.set(brush.subarray(start, start + (width >> 1)), (y + 1) * width - (width >> 1));
    });
    response.load(output);
    signal.load(from);
    signal.filter(output, (band) => {
      response.openBand(band);
      context.wasm.multiplyStrips(signal.band, response.band, width);
    });
    context.wasm.scale(output, output, context.bytes, 1 / context.cells, 0);
  };
};
