import { enclose, formatSize, type Box } from '../../numeric/box';
import { checkSize, MAX_PIXELS } from '../../image/limits';
import { rampTable } from '../../image/ramp';
import { createRaster, type Raster } from '../../image/raster';
import { InputError } from '../../runtime/errors';
import { quietWork, subtask, type Work } from '../../runtime/work';
import { cellStyleOf, paintCells, pictureSize } from './paint';
import type { Settings } from './settings';
import { shadesOf, viewOf } from './shades';
import { Simulation } from './simulation';

export function drawSimulation(
  simulation: Simulation,
  { checkpoint }: Work = quietWork,
  view = viewOf(simulation),
): Raster {
  const style = cellStyleOf(simulation.settings, simulation.spec.staggered);
  const size = checkedSize(simulation, view);
  const pixels = new Uint32Array(size.width * size.height);
  paintCells(shadesOf(simulation, view), view, style, pixels, checkpoint);
  const { channels } = rampTable(style.ramp, 1, 255);
  const raster = createRaster(size, { channels, depth: 8 });
  const { samples } = raster;
  for (let i = 0, at = 0; i < pixels.length; i++) {
    for (let channel = 0; channel < channels; channel++) samples[at++] = pixels[i] >> (8 * channel);
  }
  return raster;
}

export function checkedSize({ settings, spec }: Simulation, view: Box) {
  const size = pictureSize(view, cellStyleOf(settings, spec.staggered));
  checkSize(size, 'The picture of the cells');
  return size;
}

export interface FrameRange {
  /** The step of the first frame. The last frame shows the settings' own step. */
  from: number;
  /** The most frames to draw. They are evenly spaced. */
  frames: number;
}

export function drawFrames(settings: Settings, seed: number, { from, frames }: FrameRange, work: Work): Raster[] {
  const length = settings.steps - Math.min(from, settings.steps);
  const stride = Math.max(1, Math.ceil(length / Math.max(1, frames - 1)));
  const count = Math.min(frames, Math.floor(length / stride) + 1);
  const steps = Array.from({ length: count }, (_, i) => settings.steps - (count - 1 - i) * stride);
  // All frames use the last one's colour span, or cells that no longer change would flicker.
  const span = settings.span ?? (settings.colourBy === 'age' ? Math.max(1, settings.steps) : undefined);
  const eachFrame = <Value>(part: Work, visit: (simulation: Simulation) => Value) => {
    const simulation = new Simulation({ ...settings, span }, seed, work.checkpoint);
    return steps.map((step, i) => visit(simulation.runTo(step, subtask(part, i / count, (i + 1) / count))));
  };
  const simulation = new Simulation(settings, seed, work.checkpoint);
  // With no fixed frame, a first run finds the box that holds every frame. This is its fraction of the progress.
  const boundsPass = simulation.spec.frame ? 0 : 0.3;
  const view = simulation.spec.frame
    ? viewOf(simulation)
    : eachFrame(subtask(work, 0, boundsPass), viewOf).reduce(enclose);
  const size = checkedSize(simulation, view);
  const most = Math.floor(MAX_PIXELS / size.width / size.height);
  if (count > most) {
    throw new InputError(
      `${count} frames of ${formatSize(size)} are too much for one animation. Take at most ${most}, or smaller cells.`,
    );
  }
  return eachFrame(subtask(work, boundsPass, 1), (current) => drawSimulation(current, work, view));
}
