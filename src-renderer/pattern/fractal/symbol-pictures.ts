import { computedAsync } from '@vueuse/core';
import { computed, ref } from 'vue';
import type { Step } from '#core/project/document';
import { api, json } from '../../host/client';
import { isSeeded } from '../../inspector/seeds';
import type { Fractal } from './fractal';

/** By symbol, the data URL of a thumbnail of its expansion. */
export function useSymbolPictures(step: () => Step, fractal: Fractal) {
  const loading = ref(false);
  // A string compares by value, so a change to any other setting sends no request.
  const request = computed(() => {
    const { text, ramp } = fractal.values.value;
    return JSON.stringify({ text, ramp, seed: isSeeded(step()) ? step().seed : undefined });
  });
  const pictures = computedAsync(
    async () => {
      // An error is already shown in the step's header, and the cells still show their symbols' names.
      const drawn = await json(api.fractal.symbols.$post({ json: JSON.parse(request.value) })).catch(() => []);
      return new Map(drawn.map(({ symbol, side, pixels }) => [symbol, dataUrlOf(side, pixels)]));
    },
    new Map<string, string>(),
    loading,
  );
  return { pictures, loading };
}

function dataUrlOf(side: number, pixels: number[]): string {
  const canvas = Object.assign(document.createElement('canvas'), { width: side, height: side });
  canvas.getContext('2d')?.putImageData(new ImageData(Uint8ClampedArray.from(pixels), side), 0, 0);
  return canvas.toDataURL();
}
