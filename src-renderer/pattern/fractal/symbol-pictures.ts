import { computedAsync } from '@vueuse/core';
import { computed, ref } from 'vue';
import type { Step } from '#core/project/document';
import { api, json } from '../../host/client';
import { isSeeded } from '../../inspector/seeds';
import type { Fractal } from './fractal';

/** By symbol, the address of a small picture of what it grows into. */
export function useSymbolPictures(step: () => Step, fractal: Fractal) {
  const loading = ref(false);
  // As text, so that a change of any other setting asks for nothing.
  const request = computed(() => {
    const { text, ramp } = fractal.values.value;
    return JSON.stringify({ text, ramp, seed: isSeeded(step()) ? step().seed : undefined });
  });
  const pictures = computedAsync(
    async () => {
      // Rules that cannot be drawn say so in the step's header, and their cells still show their names.
      const drawn = await json(api.fractal.symbols.$post({ json: JSON.parse(request.value) })).catch(() => []);
      return new Map(drawn.map(({ symbol, side, pixels }) => [symbol, addressOf(side, pixels)]));
    },
    new Map<string, string>(),
    loading,
  );
  return { pictures, loading };
}

function addressOf(side: number, pixels: number[]): string {
  const canvas = Object.assign(document.createElement('canvas'), { width: side, height: side });
  canvas.getContext('2d')?.putImageData(new ImageData(Uint8ClampedArray.from(pixels), side), 0, 0);
  return canvas.toDataURL();
}
