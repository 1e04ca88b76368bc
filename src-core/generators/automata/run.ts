import { subtask, type Work } from '../../runtime/work';
import { censusOf } from './census';
import { checkedSize, drawWorld } from './draw';
import type { Settings } from './settings';
import { viewOf } from './shades';
import { World } from './world';

/** The picture after the settings' steps. */
export function runAutomaton(settings: Settings, seed: number, work: Work) {
  const world = new World(settings, seed, work.checkpoint);
  if (world.scheme.frame) checkedSize(world, viewOf(world));
  world.runTo(settings.steps, subtask(work, 0, 0.9));
  const { population } = censusOf(world.plane);
  const notices = [...world.notices];
  if (settings.shape === 'hexagons' && !world.scheme.staggered) {
    notices.push(`The cells are drawn as squares, as ${world.scheme.rule.name} is no hexagonal rule.`);
  }
  return { picture: drawWorld(world, work), population, notices };
}
