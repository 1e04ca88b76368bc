import { take } from '../bytes';

/** A tone curve, with white at 1 on both sides. It carries on above white, and is mirrored below black. */
export interface Curve {
  toLinear(value: number): number;
  fromLinear(light: number): number;
}

/** Reads an ICC `curv` or `para` tag. */
export function readCurve(tag: Buffer): Curve {
  const type = tag.toString('latin1', 0, 4);
  if (type === 'para') return mirrored(readParametric(tag));
  if (type !== 'curv') throw new Error('unknown tone curve');
  const count = tag.readUInt32BE(8);
  if (count < 2) return mirrored(parametric(count === 0 ? 1 : tag.readUInt16BE(12) / 256));
  const entries = take(tag, 12, 2 * count);
  return mirrored(sampled(Float64Array.from({ length: count }, (_, i) => entries.readUInt16BE(2 * i) / 65535)));
}

/** For a grey profile whose curve gives CIE lightness, not light. */
export function throughLightness(curve: Curve): Curve {
  const lightness = mirrored(parametric(3, 1 / 1.16, 0.16 / 1.16, 27 / 243.89, 0.08));
  return {
    toLinear: (value) => lightness.toLinear(curve.toLinear(value)),
    fromLinear: (light) => curve.fromLinear(lightness.fromLinear(light)),
  };
}

function readParametric(tag: Buffer): Curve {
  const kind = tag.readUInt16BE(8);
  const length = [1, 3, 4, 5, 7].at(kind);
  if (!length) throw new Error('unknown tone curve');
  const [gamma, a, b, c, d, e, f] = Array.from({ length }, (_, i) => tag.readInt32BE(12 + 4 * i) / 65536);
  return kind === 1 || kind === 2 ? parametric(gamma, a, b, 0, -b / a, c, c) : parametric(gamma, a, b, c, d, e, f);
}

/** (ax + b)^gamma + e from d upwards, and cx + f below: the ICC's most general form. */
function parametric(gamma: number, a = 1, b = 0, c = 0, d = 0, e = 0, f = 0): Curve {
  const upper = (value: number) => Math.max(0, a * value + b) ** gamma + e;
  const knee = upper(d);
  return {
    toLinear: (value) => (value >= d ? upper(value) : c * value + f),
    fromLinear: (light) => (light >= knee ? ((light - e) ** (1 / gamma) - b) / a : c && (light - f) / c),
  };
}

/** Straight lines between rising samples. The last line carries on. */
function sampled(points: Float64Array): Curve {
  const last = points.length - 1;
  return {
    toLinear(value) {
      const i = Math.min(last - 1, Math.floor(value * last));
      return points[i] + (value * last - i) * (points[i + 1] - points[i]);
    },
    fromLinear(light) {
      let [low, high] = [0, last];
      while (high - low > 1) {
        const middle = (low + high) >> 1;
        if (points[middle] < light) low = middle;
        else high = middle;
      }
      const rise = points[high] - points[low];
      return (low + (rise && (light - points[low]) / rise)) / last;
    },
  };
}

function mirrored({ toLinear, fromLinear }: Curve): Curve {
  return {
    toLinear: (value) => (value < 0 ? -toLinear(-value) : toLinear(value)),
    fromLinear: (light) => (light < 0 ? -fromLinear(-light) : fromLinear(light)),
  };
}
