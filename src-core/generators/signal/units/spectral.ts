import { STRIP_LANES } from '../../../numeric/fft/layout';
import { addressOf } from '../../../runtime/wasm';
import type { Unit } from '../context';
import { Spectrum } from '../spectrum';

/** A frequency response, as the node's settings give it. `spread` is the standard deviation of a pass band. */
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

/**
 * A filter in the frequency domain. It keeps the mean, and is normalised so that white noise comes out with `contrast`
 * times its standard deviation, whatever the profile.
 */
export const spectrum: Unit<Response> = ({ context, output, input }, response) => {
  const { size, stretch, angle, contrast } = response;
  const { width, height } = context.grid;
  const from = addressOf(input());
  const transform = new Spectrum(context);
  const columns = transform.across.frequencies;
  const rows = transform.down.frequencies;
  const gainAt = profileOf(response);
  const [cosine, sine] = [size * Math.cos((angle * Math.PI) / 180), size * Math.sin((angle * Math.PI) / 180)];
  // Laid out as the bands are: by band, then by horizontal frequency, then by lane.
  const gains = context.arena.zeros(Float32Array, transform.bands * STRIP_LANES * width);
  let power = 0;
  for (let y = 0; y < height; y++) {
    context.checkpoint();
    const start = (y - (y % STRIP_LANES)) * width + (y % STRIP_LANES);
    for (let x = y === 0 ? 1 : 0; x < width; x++) {
      const gain = gainAt(stretch * (cosine * columns[x] - sine * rows[y]), sine * columns[x] + cosine * rows[y]);
      gains[start + STRIP_LANES * x] = gain;
      power += gain * gain;
    }
  }
  const scale = power > 0 ? contrast / Math.sqrt(power * context.cells) : 0;
  return () => {
    // The mean bypasses the transform, as it would swell the rounding errors.
    const mean = context.wasm.sum(from, context.bytes) / context.cells;
    context.wasm.scale(addressOf(output), from, context.bytes, 1, -mean);
    transform.load(output);
    transform.filter(output, (band) =>
      context.wasm.amplifyStrip(addressOf(transform.band), addressOf(gains, STRIP_LANES * width * band), width, scale),
    );
    context.wasm.scale(addressOf(output), addressOf(output), context.bytes, 1, mean);
  };
};

/** Circular convolution by FFT, with an impulse response that is another signal, whose middle cell is its origin. */
export const stamp: Unit<object> = ({ context, output, input }) => {
  const { width, height } = context.grid;
  const from = input();
  const brush = input('brush');
  const signal = new Spectrum(context);
  const response = new Spectrum(context);
  return () => {
    // Rolls the brush so that its middle cell lies at (0, 0). The output serves as scratch.
    context.eachRow((_, y) => {
      const start = ((y + (height >> 1)) % height) * width;
      output.set(brush.subarray(start + (width >> 1), start + width), y * width);
      output.set(brush.subarray(start, start + (width >> 1)), (y + 1) * width - (width >> 1));
    });
    response.load(output);
    signal.load(from);
    signal.filter(output, (band) => {
      response.openBand(band);
      context.wasm.multiplyStrips(addressOf(signal.band), addressOf(response.band), width);
    });
    context.wasm.scale(addressOf(output), addressOf(output), context.bytes, 1 / context.cells, 0);
  };
};
