import type { Runner, Watcher } from './runner';
import type { Recipe } from './tasks/operate';

/** The second texture's share in each frame, in percent: from 0 to 100, both included. */
export function sweepShares(step: number): number[] {
  const intervals = Math.ceil(100 / step - 1e-9);
  return Array.from({ length: intervals + 1 }, (_, i) => Math.min(100, i * step));
}

/** Draws a mix again and again, from all of its first texture to all of its second. */
export async function* sweep(runner: Runner, mix: Recipe, step: number, { signal, onProgress }: Watcher = {}) {
  const shares = sweepShares(step);
  const textures = mix.pictures.textures;
  for (const [index, share] of shares.entries()) {
    const ratios = textures.map((_, i) => [100 - share, share][i] ?? 0);
    const watcher = { signal, onProgress: (fraction: number) => onProgress?.((index + fraction) / shares.length) };
    const { picture, notices } = await runner.run(
      'operate',
      { ...mix, parameters: { ...mix.parameters, ratios } },
      watcher,
    );
    yield { picture, notices, number: String(index).padStart(Math.max(3, `${shares.length}`.length), '0') };
  }
}
