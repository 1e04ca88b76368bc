import type { Studio } from './studio';

/** Waits until the page can draw the mix by itself, as it is now shown. */
export async function untilLive(studio: Studio) {
  await studio.idle();
  await studio.page.locator('[data-testid=viewport][data-live=true]').waitFor();
}

/**
 * Moves a slider, by default the first share, and lets go. Compares the canvas in the frame after the move with the one that has the stored
 * result, in levels of 255: the mean and the largest difference, and how far the move itself changed it on average.
 */
export async function jumpOnRelease(studio: Studio, value: number, slider = 'Share') {
  await untilLive(studio);
  return studio.page.evaluate(
    async ({ value, slider }) => {
      const input = document.querySelector<HTMLInputElement>(`input[type=range][aria-label^="${slider}"]`);
      const viewport = document.querySelector<HTMLElement>('[data-testid=viewport]');
      const canvas = viewport.querySelector('canvas');
      // From a copy, as the browser draws a canvas differently once it has been read a few times.
      const read = () => {
        const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
        copy.drawImage(canvas, 0, 0);
        return copy.getImageData(0, 0, canvas.width, canvas.height).data;
      };
      const shows = async (start: string) => {
        while (!viewport.dataset.file.startsWith(start)) await new Promise(requestAnimationFrame);
        return read();
      };
      const before = read();
      input.value = String(value);
      input.dispatchEvent(new Event('input'));
      const during = await shows('live');
      input.dispatchEvent(new Event('change'));
      const after = await shows('results/');
      let count = 0;
      let sum = 0;
      let largest = 0;
      let moved = 0;
      for (let i = 0; i < after.length; i++) {
        if (i % 4 === 3 || after[i | 3] === 0) continue;
        count++;
        sum += Math.abs(during[i] - after[i]);
        largest = Math.max(largest, Math.abs(during[i] - after[i]));
        moved += Math.abs(before[i] - after[i]);
      }
      return { mean: sum / count, largest, moved: moved / count };
    },
    { value, slider },
  );
}
