import { hash } from '#core/numeric/random';
import { paint, pixelAt } from '../../../support/pictures';

/** Smooth random values from 0 to 1, with bumps about `size` pixels apart. */
export function bumps(x, y, size, seed = 1) {
  const [u, v] = [x / size, y / size];
  const [i, j] = [Math.floor(u), Math.floor(v)];
  const along = (row) => (hash(seed, i, row) * (i + 1 - u) + hash(seed, i + 1, row) * (u - i)) / 2 ** 32;
  return along(j) * (j + 1 - v) + along(j + 1) * (v - j);
}

export const cloud = (width, height, seed = 1) =>
  paint(width, height, (x, y) =>
    [0, 1, 2].map((c) => 40 + 120 * bumps(x, y, 9, seed) + 60 * bumps(x, y, 5, seed + 9 + c)),
  );

/** Bricks in running bond, 40 by 15 pixels, with black joints 3 wide. Courses fall by `slant` for each pixel. */
export function wall(width, height, { slant = 0, left = 0, top = 0 } = {}) {
  return paint(width, height, (x, y) => {
    const [u, v] = [x + left + slant * y + 400, y + top - slant * x + 300];
    const course = Math.floor(v / 15);
    const along = u + 20 * (course % 2);
    if (v % 15 < 3 || along % 40 < 3) return 10;
    return 130 + (hash(1, Math.floor(along / 40), course) % 80) + (hash(2, x, y) % 20);
  });
}

/** The rows in which a course's joint starts: those that are dark nearly all the way across, below one that is not. */
export function jointRows(picture) {
  const { width, height } = picture;
  const isJoint = (y) => {
    const row = Array.from({ length: width }, (_, x) => pixelAt(picture, x, (y + height) % height)[0]);
    return row.filter((value) => value < 90).length > 0.9 * width;
  };
  return Array.from({ length: height }, (_, y) => y).filter((y) => isJoint(y) && !isJoint(y - 1));
}

export const gapsBetween = (rows, height) => rows.map((y, k) => (rows[k + 1] ?? rows[0] + height) - y);

/** The mean step across the edge that an axis wraps at, over the mean of all steps along that axis. */
export function edgeStep(picture, axis: 'x' | 'y') {
  const [length, breadth] = axis === 'x' ? [picture.width, picture.height] : [picture.height, picture.width];
  const value = (i, line) => (axis === 'x' ? pixelAt(picture, i, line) : pixelAt(picture, line, i))[0];
  const steps = Array.from({ length }, (_, i) => {
    let sum = 0;
    for (let line = 0; line < breadth; line++) sum += Math.abs(value(i, line) - value((i + length - 1) % length, line));
    return sum;
  });
  return (steps[0] * (length - 1)) / steps.slice(1).reduce((sum, step) => sum + step);
}

export const channel = ({ samples, channels }, c) => Array.from<number>(samples).filter((_, i) => i % channels === c);

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** A height map with its normals, green pointing up, and a colour map whose red is the height. */
export function material(width, height) {
  // Waves have no creases, at which normals would jump as they do at a seam.
  const wave = (x, y, k) => Math.sin((x * Math.cos(k * k) + y * Math.sin(k * k)) / (2.5 + k / 3) + k);
  const level = (x, y) => 128 + 120 * mean([1, 2, 3, 4, 5, 6, 7, 8, 9].map((k) => wave(x, y, k)));
  const normal = (x, y) => {
    const vector = [(level(x - 1, y) - level(x + 1, y)) / 40, (level(x, y + 1) - level(x, y - 1)) / 40, 1];
    return vector.map((part) => Math.round(32767.5 * (1 + part / Math.hypot(...vector))));
  };
  const maps = { height: paint(width, height, level), normal: paint(width, height, normal, 16) };
  return { ...paint(width, height, (x, y) => [level(x, y), 255 * bumps(x, y, 7, 2), 90]), maps };
}

export function worstNormalError({ samples }) {
  let worst = 0;
  for (let at = 0; at < samples.length; at += 3) {
    worst = Math.max(worst, Math.abs(1 - Math.hypot(...[0, 1, 2].map((c) => samples[at + c] / 32767.5 - 1))));
  }
  return worst;
}
