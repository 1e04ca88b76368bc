import { colourChannels, whiteOf, type Raster } from '../../image/raster';
import { wholeOf, widen, type Box } from '../../numeric/box';
import type { HealTask } from '../heal-task';

const SAMPLES = 2 ** 13;

/**
 * The value that plays the part of white in thresholds. A float picture can have any exposure, so there it is measured:
 * a high percentile of the picture, or more if the hole's own surroundings are among the brightest things in it.
 */
export function effectiveWhite({ photo, hole, hidden, bounds }: HealTask): number {
  if (photo.depth !== 32) return whiteOf(photo);
  const isKnown = (at: number) => !hole.samples[at] && !hidden?.samples[at];
  const all = sortedSamples(photo, wholeOf(photo), isKnown);
  const near = sortedSamples(photo, widen(bounds, 4, photo), isKnown);
  const brightest = Math.max(all.at(-1) ?? 0, near.at(-1) ?? 0);
  const usual = all[Math.floor(0.99 * all.length)] ?? 0;
  // An ordinary picture's highlights lie a little below white.
  return 1.2 * Math.max(usual, Math.min(brightest, 2.5 * (near[Math.floor(0.9 * near.length)] ?? 0))) || 1;
}

/** The brightest channel of evenly spaced pixels. */
function sortedSamples(raster: Raster, box: Box, counts: (at: number) => boolean): Float32Array {
  const step = Math.ceil(Math.sqrt((box.width * box.height) / SAMPLES));
  const values: number[] = [];
  for (let y = box.y; y < box.y + box.height; y += step) {
    for (let at = y * raster.width + box.x, end = at + box.width; at < end; at += step) {
      let value = 0;
      for (let c = 0; c < colourChannels(raster); c++)
        value = Math.max(value, Math.abs(raster.samples[at * raster.channels + c]));
      if (counts(at) && Number.isFinite(value)) values.push(value);
    }
  }
  return Float32Array.from(values).sort();
}
