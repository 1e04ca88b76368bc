import { paint } from './pictures';

const SIDE = 48;
const turn = (2 * Math.PI) / SIDE;

/** A surface from 0 to 1 that tiles, with slopes every way. */
const surface = (x, y) => 0.5 + 0.2 * Math.sin(turn * (2 * x + y)) + 0.2 * Math.cos(turn * (3 * y - x));

/** The maps of one material, each as a function of x and y. The normals are OpenGL, from the heights by definition. */
export const truth = {
  color: (x, y) => [150 + ((7 * x + 3 * y) % 60), 90 + (y % 30), 40],
  height: (x, y) => Math.round(255 * surface(x, y)),
  normal(x, y) {
    const vector = [surface(x - 1, y) - surface(x + 1, y), surface(x, y + 1) - surface(x, y - 1), 0.4];
    return vector.map((part) => Math.round(127.5 + (127.5 * part) / Math.hypot(...vector)));
  },
  ao: (x) => 255 - 2 * x,
  roughness: (_, y) => 60 + 3 * y,
  metallic: (x) => (x < 10 ? 255 : 0),
  gloss: (x, y) => 255 - truth.roughness(x, y),
  directx: (x, y) => truth.normal(x, y).map((value, channel) => (channel === 1 ? 255 - value : value)),
  zero: () => 0,
};

/** A file that holds these maps, channel after channel. */
export function packed(...roles: (keyof typeof truth)[]) {
  return paint(SIDE, SIDE, (x, y) => roles.flatMap((role) => truth[role](x, y)));
}
