import { luminance } from '../../image/colour';
import type { Picture } from '../../image/picture';
import { sharedArray } from '../../work/shared';
import { boxBlur, momentsOf } from './planes';

/** One standard deviation of a relief. */
export const RELIEF_UNIT = 40;

/** How far each pixel of a texture stands above its surroundings. */
export function reliefOf(texture: Picture, checkpoint: () => void): Int8Array {
  const { width, height } = texture;
  const plane = { width, height, values: luminance(texture.maps?.height ?? texture) };
  const fine = boxBlur(plane, 1, checkpoint);
  const broad = boxBlur(fine, Math.ceil(Math.sqrt(width * height) / 12), checkpoint);
  for (let i = 0; i < fine.values.length; i++) fine.values[i] -= broad.values[i];
  const scale = RELIEF_UNIT / (momentsOf(fine).deviation || 1);
  const relief = sharedArray(Int8Array, width * height);
  for (let i = 0; i < relief.length; i++) relief[i] = Math.max(-127, Math.min(127, scale * fine.values[i]));
  return relief;
}
