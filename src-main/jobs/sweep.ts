import { sweepLength } from '#core/operations/mix/ratios';
import { sharesOf } from '#core/operations/mix/task';
import type { Runner, Watcher } from './runner';
import type { Recipe } from './recipe';

/** The numbers of a sweep's frames, as file names have them. */
export function frameNumbers(step: number): string[] {
  const count = sweepLength(step);
  return Array.from({ length: count }, (_, i) => String(i).padStart(Math.max(3, String(count).length), '0'));
}

/** Draws frames of a mix from its first texture to its second, `step` percentage points apart. Others keep their shares. */
export async function* sweep(runner: Runner, mix: Recipe, step: number, { signal, onProgress }: Watcher = {}) {
  const numbers = frameNumbers(step);
  const { textures } = mix.pictures;
  const others =
    textures.length > 2 ? sharesOf(mix.parameters.ratios as number[] | undefined, textures.length).slice(2) : [];
  const remainder = others.reduce((left, share) => left - share, 1);
  const pairShare = Math.max(0, remainder);
  for (const [index, number] of numbers.entries()) {
    const percent = Math.min(100, index * step);
    const ratios = [pairShare * (100 - percent), pairShare * percent, ...others.map((other) => 100 * other)];
    const recipe = { ...mix, parameters: { ...mix.parameters, ratios } };
    const watcher = { signal, onProgress: (fraction: number) => onProgress?.((index + fraction) / numbers.length) };
    const { picture, notices } = await runner.run('operate', recipe, watcher);
    yield { picture, notices, number };
  }
}
