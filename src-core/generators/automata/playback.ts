import { enclose, type Box } from '../../numeric/box';
import type { Work } from '../../runtime/work';
import { censusOf } from './census';
import { checkedSize } from './draw';
import type { Settings } from './settings';
import { shadesOf, viewOf } from './shades';
import { Simulation, type Snapshot } from './simulation';

/** The margin around a pattern on an infinite plane, in cells. The view grows in steps of it, so it seldom moves. */
const MARGIN = 32;

/** The state of a run after the last frame that was played. */
export interface Playhead {
  snapshot: Snapshot;
  view: Box;
}

/** The frame at the settings' step. `from` saves starting again, and must be an earlier moment of the same run. */
export function playTo(settings: Settings, seed: number, from: Playhead | undefined, work: Work) {
  const simulation = new Simulation(settings, seed, work.checkpoint, from?.snapshot).runTo(settings.steps, work);
  const seen = viewOf(simulation);
  const view = simulation.spec.frame ? seen : enclose(from?.view ?? withMargin(seen), withMargin(seen));
  checkedSize(simulation, view);
  const { population } = censusOf(simulation.universe);
  return { shades: shadesOf(simulation, view), population, playhead: { snapshot: simulation.snapshot(), view } };
}

function withMargin({ x, y, width, height }: Box): Box {
  const before = (start: number) => MARGIN * Math.round(start / MARGIN - 1);
  const after = (end: number) => MARGIN * Math.round(end / MARGIN + 1);
  return { x: before(x), y: before(y), width: after(x + width) - before(x), height: after(y + height) - before(y) };
}
