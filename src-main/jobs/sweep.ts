import type { Runner, Watcher } from './runner';
import type { Recipe } from './tasks/operate';

/** The numbers of a sweep's frames, as file names have them. Both ends are frames, whatever the step. */
export function frameNumbers(step: number): string[] {
  const count = Math.ceil(100 / step - 1e-9) + 1;
  return Array.from({ length: count }, (_, i) => String(i).padStart(Math.max(3, String(count).length), '0'));
}

/** Draws a mix again and again, from all of its first texture to all of its second, `step` points at a time. */
export async function* sweep(runner: Runner, mix: Recipe, step: number, { signal, onProgress }: Watcher = {}) {
  const numbers = frameNumbers(step);
  for (const [index, number] of numbers.entries()) {
    const share = Math.min(100, index * step);
    const ratios = mix.pictures.textures.map((_, i) => [100 - share, share][i] ?? 0);
    const recipe = { ...mix, parameters: { ...mix.parameters, ratios } };
    const watcher = { signal, onProgress: (fraction: number) => onProgress?.((index + fraction) / numbers.length) };
    const { picture, notices } = await runner.run('operate', recipe, watcher);
    yield { picture, notices, number };
  }
}
