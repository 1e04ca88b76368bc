import { hashUnit } from '../../numeric/random';
import { smoothStep, fraction, gradient, type Colour } from './fields';
import { dropPebble } from './scatter';
import type { Surface } from './surface';

const SAND: Colour[] = [
  [172, 146, 110],
  [204, 180, 140],
  [222, 202, 164],
];
const DARK_GRAIN: Colour = [96, 80, 66];
const SHELL_GRAIN: Colour = [246, 238, 222];

/** The distance between ripples, in pixels. */
const WAVELENGTH = 39;

/** Wind-rippled sand, with coarse grains and small pebbles in the troughs. It covers the columns from `left` on. */
export function laySand(surface: Surface, left = 0): void {
  const drift = surface.noise({ scale: 105, stretch: 1.2, octaves: 3, gain: 0.33 });
  const fork = surface.noise({ scale: 90, stretch: 1.5 });
  const lumps = surface.noise({ scale: 44, octaves: 4, gain: 0.6 });
  const waves = Math.round(surface.height / WAVELENGTH);
  const troughs = new Float32Array(drift.length);
  surface.forEachInBox({ x: left, y: 0, width: surface.width - left, height: surface.height }, (i, x, y) => {
    const phase = (waves * y) / surface.height + (3 * x) / surface.width + 0.36 * drift[i];
    // Where one train of ripples gives way to a closer one, the crests fork.
    const closer = smoothStep(-0.7, 0.7, fork[i]);
    const ripple = (1 - closer) * crest(phase) + closer * crest(phase + y / surface.height + x / surface.width);
    const grain = hashUnit(2, i) - 0.5;
    const mineral = hashUnit(3, i);
    troughs[i] = smoothStep(0.5, -1, ripple);
    surface.relief[i] = 2.5 * ripple + 0.6 * lumps[i] + 0.6 * grain;
    surface.paint(i, gradient(SAND, 0.55 + 0.14 * ripple + 0.07 * lumps[i]), 1 + 0.11 * grain);
    if (mineral < 0.015 + 0.05 * troughs[i]) surface.paint(i, DARK_GRAIN, 1, 0.4 + 0.6 * grain);
    if (mineral > 0.975) surface.paint(i, SHELL_GRAIN, 1, 0.6);
  });
  for (let pebble = 0; pebble < troughs.length / 260; pebble++) {
    const at = surface.randomPoint();
    const i = surface.indexOf(at.x, at.y);
    if (surface.random.unit() > troughs[i] * smoothStep(-1.5, 1.5, lumps[i])) continue;
    dropPebble(surface, at, 1.2 + 3.6 * surface.random.unit() ** 6, surface.relief[i] + 0.3, 1.12);
  }
}

/** A wave from about -1 to 1 with a sharp top, and a lee side that is the steeper. */
function crest(phase: number): number {
  const t = fraction(phase);
  return 2.1 * (t < 0.6 ? smoothStep(0, 0.6, t) : smoothStep(1, 0.6, t)) ** 2 - 0.8;
}
