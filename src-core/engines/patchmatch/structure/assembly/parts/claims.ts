import { Ptr } from '../../../../../runtime/assembly/parts/pointer';
import { RADIUS } from '../../../nnf/layout';

/**
 * Draws one row of the claims into an 8-bit image, bilinearly, and marks those pixels as known and no longer wanted.
 * A claim is dropped if its source has an invalid pixel within `RADIUS`, so that no filter reads what is under a hole.
 * The others move from `labels` to `kept`, and are counted.
 */
export function drawClaims(
  labels: Ptr<u16>,
  kept: Ptr<u16>,
  left: i32,
  y: i32,
  count: i32,
  transforms: Ptr<f64>,
  invalidCounts: Ptr<u8>,
  samples: Ptr<u8>,
  coverage: Ptr<u8>,
  wanted: Ptr<u8>,
  width: i32,
  height: i32,
  channels: i32,
): i32 {
  let drawn = 0;
  const centreY = <f64>y + 0.5;
  for (let x = left; x < left + count; x++, labels += 2, kept += 2) {
    const label = <i32>load<u16>(labels);
    if (!label) continue;
    store<u16>(labels, 0);
    const at = y * width + x;
    if (!load<u8>(wanted + at)) continue;
    const m = transforms + 72 * label;
    const centreX = <f64>x + 0.5;
    const w = load<f64>(m, 48) * centreX + load<f64>(m, 56) * centreY + load<f64>(m, 64);
    const u = (load<f64>(m) * centreX + load<f64>(m, 8) * centreY + load<f64>(m, 16)) / w - 0.5;
    const v = (load<f64>(m, 24) * centreX + load<f64>(m, 32) * centreY + load<f64>(m, 40)) / w - 0.5;
    if (!(u >= RADIUS && v >= RADIUS && u < width - RADIUS - 1 && v < height - RADIUS - 1)) continue;
    if (load<u8>(invalidCounts + <i32>(v + 0.5) * width + <i32>(u + 0.5))) continue;
    const from = samples + (<i32>v * width + <i32>u) * channels;
    const across = <i32>(256 * (u - floor(u)));
    const down = <i32>(256 * (v - floor(v)));
    for (let c = 0; c < channels; c++) {
      const upper = mix(from + c, channels, across);
      const lower = mix(from + width * channels + c, channels, across);
      store<u8>(samples + at * channels + c, (upper * (256 - down) + lower * down + 32768) >> 16);
    }
    store<u16>(kept, label);
    store<u8>(coverage + at, 255);
    store<u8>(wanted + at, 0);
    drawn++;
  }
  return drawn;
}

function mix(at: Ptr<u8>, step: i32, fraction: i32): i32 {
  return <i32>load<u8>(at) * (256 - fraction) + <i32>load<u8>(at + step) * fraction;
}
