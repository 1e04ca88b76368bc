import { Random } from '#core/numeric/random';
import { paint } from '../../support/pictures';
import { writePicture } from './studio';

const COLOURS = { red: [200, 40, 40], green: [40, 180, 60], blue: [40, 70, 210], magenta: [255, 0, 255] };

/** A rough texture, whose every pixel is plainly of one colour. `spots` are magenta discs: x, y and radius. */
export async function texture(colour: string, { width = 256, height = 256, spots = [], name = `${colour}.png` } = {}) {
  const random = new Random(width + colour.length);
  const raster = paint(width, height, (x, y) => {
    const shade = 12 * Math.sin(x / 5) * Math.cos(y / 7) + random.below(24) - 12;
    if (spots.some(([u, v, radius]) => Math.hypot(x - u, y - v) < radius)) return COLOURS.magenta;
    return COLOURS[colour].map((value) => value + shade);
  });
  return { ...raster, path: await writePicture(name, raster) };
}

export function nearestColour(pixel: ArrayLike<number>): string {
  const distance = (name: string) => Math.hypot(...COLOURS[name].map((value, channel) => value - pixel[channel]));
  return Object.keys(COLOURS).reduce((best, name) => (distance(name) < distance(best) ? name : best));
}

/** The percentage of the pixels, of those for which `where` holds, that are nearest to a colour. */
export function shareOf(colour: string, { samples, width, height, channels }, where: (x, y) => boolean = () => true) {
  let matching = 0;
  let counted = 0;
  for (let i = 0; i < width * height; i++) {
    if (!where(i % width, Math.floor(i / width))) continue;
    counted++;
    if (nearestColour(samples.subarray(i * channels)) === colour) matching++;
  }
  return (100 * matching) / counted;
}
