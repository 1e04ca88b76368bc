import { useDevicePixelRatio, useElementSize } from '@vueuse/core';
import type { Ref } from 'vue';

/** The size of a canvas that covers `room` with one of its pixels to each of the display's. */
export function useSharpCanvas(room: Readonly<Ref<HTMLElement | SVGElement | null | undefined>>) {
  const { width, height } = useElementSize(room);
  const { pixelRatio } = useDevicePixelRatio();

  /** Its size on the page is set too. Stretched over a fraction of a pixel, the whole canvas would be resampled. */
  function fit(canvas: HTMLCanvasElement): void {
    const [across, down] = [width, height].map(({ value }) => Math.ceil(value * pixelRatio.value));
    if (canvas.width !== across || canvas.height !== down) Object.assign(canvas, { width: across, height: down });
    Object.assign(canvas.style, { width: `${across / pixelRatio.value}px`, height: `${down / pixelRatio.value}px` });
  }

  return { width, height, pixelRatio, fit };
}
