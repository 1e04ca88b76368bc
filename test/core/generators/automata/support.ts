import { rleOf } from '#core/generators/automata/census';
import { Simulation } from '#core/generators/automata/simulation';
import { automatonCells } from '#core/operations/automaton/cells';

export const settingsOf = (parameters) => automatonCells.parameters.parse(parameters);

export function run(parameters, seed = 1) {
  const settings = settingsOf(parameters);
  return new Simulation(settings, seed).runTo(settings.steps);
}

/** The cells of an RLE file, without its heading and its line breaks. */
export const bodyOf = (rle: string) => rle.replace(/^[#x].*/gm, '').replace(/\s/g, '');

export const cellsAfter = (parameters, seed = 1) => bodyOf(rleOf(run(parameters, seed)));
