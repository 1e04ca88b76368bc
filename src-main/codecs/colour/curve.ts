import { checkedSlice } from '../bytes';

/**
 * A tone reproduction curve (TRC), or transfer function, between encoded values and linear light. White is 1 in both.
 * For floats it is extrapolated above 1 and mirrored below 0.
 */
export interface ToneCurve {
  toLinear(value: number): number;
  fromLinear(linear: number): number;
}

/** Reads an ICC `curv` or `para` tag. */
export function readCurve(tag: Buffer): ToneCurve {
  const type = tag.toString('latin1', 0, 4);
  if (type === 'para') return mirrored(readParametric(tag));
  if (type !== 'curv') throw new Error('unknown tone curve');
  const count = tag.readUInt32BE(8);
  if (count < 2) return mirrored(parametric(count === 0 ? 1 : tag.readUInt16BE(12) / 256));
  const entries = checkedSlice(tag, 12, 2 * count);
  return mirrored(sampled(Float64Array.from({ length: count }, (_, i) => entries.readUInt16BE(2 * i) / 65535)));
}

/** For a grey profile whose connection space is Lab, so that its curve gives CIE L* and not linear light. */
export function throughLightness(curve: ToneCurve): ToneCurve {
  const lightness = mirrored(parametric(3, 1 / 1.16, 0.16 / 1.16, 27 / 243.89, 0.08));
  return {
    toLinear: (value) => lightness.toLinear(curve.toLinear(value)),
    fromLinear: (linear) => curve.fromLinear(lightness.fromLinear(linear)),
  };
}

function readParametric(tag: Buffer): ToneCurve {
  const functionType = tag.readUInt16BE(8);
  // The number of parameters of each of the ICC's five function types.
  const length = [1, 3, 4, 5, 7].at(functionType);
  if (!length) throw new Error('unknown tone curve');
  const [gamma, a, b, c, d, e, f] = Array.from({ length }, (_, i) => tag.readInt32BE(12 + 4 * i) / 65536);
  return functionType === 1 || functionType === 2
    ? parametric(gamma, a, b, 0, -b / a, c, c)
    : parametric(gamma, a, b, c, d, e, f);
}

/** (ax + b)^gamma + e from d upwards, and cx + f below: the ICC's most general form. */
function parametric(gamma: number, a = 1, b = 0, c = 0, d = 0, e = 0, f = 0): ToneCurve {
  const upper = (value: number) => Math.max(0, a * value + b) ** gamma + e;
  const knee = upper(d);
  return {
    toLinear: (value) => (value >= d ? upper(value) : c * value + f),
    fromLinear: (linear) => (linear >= knee ? ((linear - e) ** (1 / gamma) - b) / a : c && (linear - f) / c),
  };
}

/** Linear interpolation in a rising table, extrapolated past its end. The inverse is a binary search. */
function sampled(points: Float64Array): ToneCurve {
  const last = points.length - 1;
  return {
    toLinear(value) {
      const i = Math.min(last - 1, Math.floor(value * last));
      return points[i] + (value * last - i) * (points[i + 1] - points[i]);
    },
    fromLinear(linear) {
      let low = 0;
      let high = last;
      while (high - low > 1) {
        const middle = (low + high) >> 1;
        if (points[middle] < linear) low = middle;
        else high = middle;
      }
      const rise = points[high] - points[low];
      return (low + (rise && (linear - points[low]) / rise)) / last;
    },
  };
}

function mirrored({ toLinear, fromLinear }: ToneCurve): ToneCurve {
  return {
    toLinear: (value) => (value < 0 ? -toLinear(-value) : toLinear(value)),
    fromLinear: (linear) => (linear < 0 ? -fromLinear(-linear) : fromLinear(linear)),
  };
}
