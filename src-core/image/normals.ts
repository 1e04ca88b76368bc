import { whiteOf, type Raster } from './raster';
import { IN_PLACE, Orientation, type SourceMap } from './source-map';

const PIXELS_BETWEEN_CHECKS = 2 ** 19;

/** Flips and rotates each gathered normal by its patch's orientation, so that it still fits the surface. */
export function turnNormals(
  normals: Raster,
  { orientation }: SourceMap,
  greenIsUp: boolean,
  checkpoint = () => {},
): void {
  const { samples, channels } = normals;
  if (!orientation || channels < 3) return;
  const white = whiteOf(normals);
  for (let i = 0; i < orientation.length; i++) {
    if (i % PIXELS_BETWEEN_CHECKS === 0) checkpoint();
    if (orientation[i] === 0) continue;
    let x = samples[i * channels];
    let y = samples[i * channels + 1];
    // Rows run downwards, so where green points up a transposition also reverses both components.
    if (orientation[i] & Orientation.TRANSPOSE) [x, y] = greenIsUp ? [white - y, white - x] : [y, x];
    samples[i * channels] = orientation[i] & Orientation.MIRROR_X ? white - x : x;
    samples[i * channels + 1] = orientation[i] & Orientation.MIRROR_Y ? white - y : y;
  }
}

/** Brings normals back to unit length after blending or resampling: all of them, or those that `map` moved. */
export function normalise(normals: Raster, map?: Pick<SourceMap, 'input'>, checkpoint = () => {}): void {
  const { samples, channels } = normals;
  const input = map?.input;
  if (channels < 3) return;
  const half = whiteOf(normals) / 2;
  // An integer array truncates what is stored in it, so adding 0.5 rounds.
  const centre = normals.depth === 32 ? half : half + 0.5;
  for (let i = 0, at = 0; at < samples.length; i++, at += channels) {
    if (i % PIXELS_BETWEEN_CHECKS === 0) checkpoint();
    if (input !== undefined && input[i] === IN_PLACE) continue;
    const x = samples[at] - half;
    const y = samples[at + 1] - half;
    const z = samples[at + 2] - half;
    const length = Math.sqrt(x * x + y * y + z * z);
    if (length === 0) continue;
    samples[at] = centre + (x * half) / length;
    samples[at + 1] = centre + (y * half) / length;
    samples[at + 2] = centre + (z * half) / length;
  }
}
