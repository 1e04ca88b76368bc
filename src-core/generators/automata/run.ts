import { subtask, type Work } from '../../runtime/work';
import { censusOf } from './census';
import { checkedSize, drawSimulation } from './draw';
import { cellStyleOf } from './paint';
import type { Settings } from './settings';
import { spanOf, viewOf } from './shades';
import { Simulation } from './simulation';

/** The picture after the settings' steps. */
export function runAutomaton(settings: Settings, seed: number, work: Work) {
  const simulation = new Simulation(settings, seed, work.checkpoint);
  if (simulation.spec.frame) checkedSize(simulation, viewOf(simulation));
  simulation.runTo(settings.steps, subtask(work, 0, 0.9));
  const { population } = censusOf(simulation.universe);
  const notices = [...simulation.notices];
  if (settings.shape === 'hexagons' && !simulation.spec.staggered) {
    notices.push(`The cells are drawn as squares, as ${simulation.spec.rule.name} is no hexagonal rule.`);
  }
  const { cellSize } = cellStyleOf(settings, simulation.spec.staggered);
  const auto = { cellSize, span: spanOf(settings, simulation.universe.step) };
  return { picture: drawSimulation(simulation, work), population, notices, auto };
}
