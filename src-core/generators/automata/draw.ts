import { enclose, formatSize, type Box } from '../../numeric/box';
import { checkSize, MAX_PIXELS } from '../../image/limits';
import { rampTable } from '../../image/ramp';
import { createRaster, type Raster } from '../../image/raster';
import { InputError } from '../../runtime/errors';
import { quietWork, subtask, type Work } from '../../runtime/work';
import { lookOf, paintCells, pictureSize } from './paint';
import type { Settings } from './settings';
import { shadesOf, viewOf } from './shades';
import { World } from './world';

export function drawWorld(world: World, { checkpoint }: Work = quietWork, view = viewOf(world)): Raster {
  const look = lookOf(world.settings, world.scheme.staggered);
  const size = checkedSize(world, view);
  const pixels = new Uint32Array(size.width * size.height);
  paintCells(shadesOf(world, view), view, look, pixels, checkpoint);
  const { channels } = rampTable(look.ramp, 1, 255);
  const raster = createRaster(size, { channels, depth: 8 });
  const { samples } = raster;
  for (let i = 0, at = 0; i < pixels.length; i++) {
    for (let channel = 0; channel < channels; channel++) samples[at++] = pixels[i] >> (8 * channel);
  }
  return raster;
}

export function checkedSize({ settings, scheme }: World, view: Box) {
  const size = pictureSize(view, lookOf(settings, scheme.staggered));
  checkSize(size, 'The picture of the cells');
  return size;
}

export interface Film {
  /** The step of the first frame. The last frame shows the settings' own step. */
  from: number;
  /** At most. They are evenly spread. */
  frames: number;
}

export function drawFrames(settings: Settings, seed: number, { from, frames }: Film, work: Work): Raster[] {
  const length = settings.steps - Math.min(from, settings.steps);
  const stride = Math.max(1, Math.ceil(length / Math.max(1, frames - 1)));
  const count = Math.min(frames, Math.floor(length / stride) + 1);
  const steps = Array.from({ length: count }, (_, i) => settings.steps - (count - 1 - i) * stride);
  // The colours of the last frame hold for all, or settled cells would flicker.
  const span = settings.span ?? (settings.colourBy === 'age' ? Math.max(1, settings.steps) : undefined);
  const eachFrame = <Value>(part: Work, look: (world: World) => Value) => {
    const world = new World({ ...settings, span }, seed, work.checkpoint);
    return steps.map((step, i) => look(world.runTo(step, subtask(part, i / count, (i + 1) / count))));
  };
  const world = new World(settings, seed, work.checkpoint);
  const scouting = world.scheme.frame ? 0 : 0.3;
  const view = world.scheme.frame ? viewOf(world) : eachFrame(subtask(work, 0, scouting), viewOf).reduce(enclose);
  const size = checkedSize(world, view);
  const most = Math.floor(MAX_PIXELS / size.width / size.height);
  if (count > most) {
    throw new InputError(
      `${count} frames of ${formatSize(size)} are too much for one animation. Take at most ${most}, or smaller cells.`,
    );
  }
  return eachFrame(subtask(work, scouting, 1), (current) => drawWorld(current, work, view));
}
