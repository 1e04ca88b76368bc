// A mask that fits a soft edge exactly leaves the outer half of that edge behind. Taken for the surroundings, that
// fringe would tint the whole fill. So it is healed with the hole, and then put back, as no pixel outside may change.
import { createMask, MARKED, type Mask } from '../../image/mask';
import { colourChannels, type Raster } from '../../image/raster';
import { IN_PLACE, type SourceMap } from '../../image/source-map';
import { widen, type Box } from '../../numeric/box';
import type { HealTask } from '../heal-task';
import { eachRun } from './nnf/masked-image';

/** Profiles of this many pixels are read outward from the rim, at most about so many of them. */
const PROFILE = 9;
const PROFILES = 600;
/** A fringe differs from what lies beyond it by this fraction of white, the same way on this fraction of the rim. */
const MIN_STEP = 0.035;
const MIN_AGREEMENT = 0.8;

/** How many pixels wide the fringe around the hole is, or 0. A glow, which goes on falling further out, is none. */
export function fringeWidth({ photo, hole, hidden, bounds }: HealTask, white: number): number {
  const colours = colourChannels(photo);
  const profiles = profilesOf(hole, bounds, hidden);
  if (profiles.length < 24) return 0;
  const sampleAt = ([start, step]: number[], k: number, c: number) =>
    photo.samples[(start + k * step) * photo.channels + c];
  const meanStep = (from: number, to: number) =>
    Array.from(
      { length: colours },
      (_, c) =>
        profiles.reduce((sum, profile) => sum + sampleAt(profile, from, c) - sampleAt(profile, to, c), 0) /
        profiles.length,
    );
  const lengthOf = (step: number[]) => Math.hypot(...step) / Math.sqrt(colours);
  const near = meanStep(0, 4);
  if (!(lengthOf(near) > MIN_STEP * white && lengthOf(near) > 4 * lengthOf(meanStep(4, 8)))) return 0;
  const agreeing = profiles.filter(
    (profile) =>
      near.reduce((sum, value, c) => sum + value * (sampleAt(profile, 0, c) - sampleAt(profile, 4, c)), 0) > 0,
  );
  if (agreeing.length < MIN_AGREEMENT * profiles.length) return 0;
  let width = 1;
  while (width < 4 && lengthOf(meanStep(width, 6)) > 0.06 * lengthOf(near)) width++;
  return width;
}

/** Runs of visible pixels that lead away from the hole along rows and columns, each as its first index and its step. */
function profilesOf({ samples, width, height }: Mask, bounds: Box, hidden?: Mask): number[][] {
  const profiles: number[][] = [];
  const add = (x: number, y: number, dx: number, dy: number) => {
    const [endX, endY] = [x + (PROFILE - 1) * dx, y + (PROFILE - 1) * dy];
    if (Math.min(x, endX, y, endY) < 0 || Math.max(x, endX) >= width || Math.max(y, endY) >= height) return;
    const step = dy * width + dx;
    for (let k = 0, at = y * width + x; k < PROFILE; k++, at += step) if (samples[at] || hidden?.samples[at]) return;
    profiles.push([y * width + x, step]);
  };
  const stride = Math.ceil((2 * (bounds.width + bounds.height)) / PROFILES);
  for (let y = bounds.y; y < bounds.y + bounds.height; y += stride) {
    eachRun(samples.subarray(y * width, y * width + bounds.x + bounds.width), MARKED, (from, end) => {
      add(from - 1, y, -1, 0);
      add(end, y, 1, 0);
      const x = (from + end) >> 1;
      if (!samples[(y - stride) * width + x]) add(x, lastMarked(samples, width, x, y, -1) - 1, 0, -1);
      if (!samples[(y + stride) * width + x]) add(x, lastMarked(samples, width, x, y, 1) + 1, 0, 1);
    });
  }
  return profiles;
}

function lastMarked(samples: Uint8Array, width: number, x: number, y: number, step: number): number {
  while (samples[(y + step) * width + x]) y += step;
  return y;
}

/** The task with its hole wider by `margin`, unless that would leave nothing to copy. */
export function withWiderHole(task: HealTask, margin: number): HealTask {
  const { hole, bounds, allowed, source } = task;
  const { width, height } = hole;
  const wider = createMask(hole);
  for (let y = bounds.y; y < bounds.y + bounds.height; y++) {
    eachRun(hole.samples.subarray(y * width, y * width + bounds.x + bounds.width), MARKED, (from, end) => {
      for (let v = Math.max(0, y - margin); v <= Math.min(height - 1, y + margin); v++) {
        const half = Math.round(Math.sqrt(margin ** 2 - (v - y) ** 2));
        wider.samples.fill(MARKED, v * width + Math.max(0, from - half), v * width + Math.min(width, end + half));
      }
    });
  }
  const box = widen(bounds, margin, hole);
  if (!allowed || source) return { ...task, hole: wider, bounds: box };
  const rest = createMask(allowed);
  rest.samples.set(allowed.samples);
  for (let at = box.y * width; at < (box.y + box.height) * width; at++) rest.samples[at] &= ~wider.samples[at];
  return rest.samples.includes(MARKED) ? { ...task, hole: wider, bounds: box, allowed: rest } : task;
}

/** Gives the pixels that moved, but lie outside `hole`, their own values again. */
export function restoreOutside(healed: Raster, original: Raster, map: SourceMap, hole: Mask): void {
  const { channels } = healed;
  for (const box of map.boxes) {
    for (let y = box.y; y < box.y + box.height; y++) {
      for (let at = y * map.width + box.x, end = at + box.width; at < end; at++) {
        if (map.input[at] === IN_PLACE || hole.samples[at]) continue;
        for (let c = at * channels; c < (at + 1) * channels; c++) healed.samples[c] = original.samples[c];
      }
    }
  }
}
