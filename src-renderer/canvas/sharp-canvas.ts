import { useDevicePixelRatio, useElementSize } from '@vueuse/core';
import type { Ref } from 'vue';

/** Sizes a canvas to cover `container` with exactly one canvas pixel per device pixel. */
export function useSharpCanvas(container: Readonly<Ref<HTMLElement | SVGElement | null | undefined>>) {
  const { width, height } = useElementSize(container);
  const { pixelRatio } = useDevicePixelRatio();

  /** Sets the CSS size too: stretched by even a fraction of a pixel, the whole canvas would be resampled. */
  function fit(canvas: HTMLCanvasElement): void {
    const deviceWidth = Math.ceil(width.value * pixelRatio.value);
    const deviceHeight = Math.ceil(height.value * pixelRatio.value);
    if (canvas.width !== deviceWidth || canvas.height !== deviceHeight)
      Object.assign(canvas, { width: deviceWidth, height: deviceHeight });
    Object.assign(canvas.style, {
      width: `${deviceWidth / pixelRatio.value}px`,
      height: `${deviceHeight / pixelRatio.value}px`,
    });
  }

  return { width, height, pixelRatio, fit };
}
