import type { FrameRange } from '#core/generators/automata/draw';
import type { Playhead } from '#core/generators/automata/playback';
import { automatonCells } from '#core/operations/automaton/cells';
import type { Work } from '#core/runtime/work';
import type { Recipe } from '../recipe';

type Run = Pick<Recipe, 'parameters' | 'seed'>;

const settingsOf = ({ parameters }: Run) => automatonCells.parameters.parse(parameters);

/** The cells at the last step, as the text of an RLE file. */
export async function listCells(run: Run, work: Work) {
  const [{ Simulation }, { censusOf, rleOf }] = await Promise.all([
    import('#core/generators/automata/simulation'),
    import('#core/generators/automata/census'),
  ]);
  const settings = settingsOf(run);
  const simulation = new Simulation({ ...settings, colourBy: 'state' }, run.seed, work.checkpoint).runTo(
    settings.steps,
    work,
  );
  const { population, box } = censusOf(simulation.universe);
  const { width, height } = population > 0 ? box : { width: 0, height: 0 };
  return { text: rleOf(simulation), population, width, height, notices: simulation.notices };
}

export async function filmCells(run: Run & FrameRange, work: Work) {
  const { drawFrames } = await import('#core/generators/automata/draw');
  return drawFrames(settingsOf(run), run.seed, run, work);
}

export async function playCells(run: Run & { from?: Playhead }, work: Work) {
  const { playTo } = await import('#core/generators/automata/playback');
  return playTo(settingsOf(run), run.seed, run.from, work);
}
