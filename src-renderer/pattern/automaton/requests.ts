import type { Settings } from '#core/generators/automata/settings';
import type { Box } from '#core/numeric/box';
import { api } from '../../host/client';

/** The parameters of a step, and its seed. */
export interface Run {
  settings: Settings;
  seed: number;
}

export interface CellFrame extends Run {
  view: Box;
  shades: Uint8Array;
  population: number;
}

/** Settings as the typed client takes them. */
export function bodyOf({ settings, seed }: Run) {
  return { parameters: { ...settings, ramp: [...settings.ramp] }, seed };
}

/** The JSON metadata of a binary response, from its X-About header. */
export function aboutOf<About>(response: { headers: Headers }): About {
  return JSON.parse(decodeURIComponent(response.headers.get('X-About') ?? '{}'));
}

export async function fetchFrame(run: Run, signal: AbortSignal): Promise<CellFrame> {
  const response = await api.automaton.frame.$post({ json: bodyOf(run) }, { init: { signal } });
  const about = aboutOf<Pick<CellFrame, 'view' | 'population'>>(response);
  return { ...run, ...about, shades: new Uint8Array(await response.arrayBuffer()) };
}
