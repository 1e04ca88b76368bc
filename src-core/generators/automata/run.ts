import { subtask, type Work } from '../../runtime/work';
import { censusOf } from './census';
import { checkedSize, drawSimulation } from './draw';
import type { Settings } from './settings';
import { viewOf } from './shades';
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
  return { picture: drawSimulation(simulation, work), population, notices };
}
