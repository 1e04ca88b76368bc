// Mix's sliders in a real browser, on the real host. It has no GPU here, so every frame is drawn by the processor.
import { setTimeout as sleep } from 'node:timers/promises';
import { untilLive } from '../e2e/support/sliding';
import type { Studio } from '../e2e/support/studio';
import { quantile, withWindow } from './browser';

const OF_A_TEXTURE = ['Scale', 'Rotation', 'Hue', 'Saturation', 'Brightness'];
const SLIDERS = {
  Blend: [/^Share/, ...OF_A_TEXTURE],
  Clumps: [
    /^Share/,
    'Follow relief',
    'Edge roughness',
    'Contact shadow',
    'Relief depth',
    'Height offset',
    'Height bevel',
    'Stretch',
    'Direction',
    'Clump size',
    'Transition',
    'Edge softness',
    ...OF_A_TEXTURE,
  ],
};
/** A little over a sixtieth of a second, as a browser's clock is coarse. */
const ONE_FRAME_MS = 17.5;

export default async function (bench) {
  for (const [count, side] of [
    [2, 1024],
    [8, 1024],
    [2, 4096],
    [8, 4096],
  ]) {
    await withWindow(async (studio, save) => {
      const names = ['stones', 'moss', 'sand', 'bricks'].slice(0, count);
      const files = await Promise.all(names.map((name) => save(name, `${name}.png`, [512, 512])));
      await studio.start();
      await studio.import(files[0]);
      await studio.workspace('Mix');
      for (let added = 0; added < count; added += files.length) await studio.import(...files);
      for (const name of ['Result width', 'Result height']) await studio.type(name, side);
      await measure(bench, studio, `${count} textures at ${side}x${side}`, count === 2);
    });
  }
}

async function measure(bench, studio: Studio, subject: string, isPair: boolean) {
  const { page } = studio;
  const fitted = page.viewportSize();
  const { frames, busy } = await drag(studio, /^Share/);
  bench.report(
    `${subject}: from one frame of a moving share to the next`,
    frames,
    'ms',
    isPair ? { atMost: ONE_FRAME_MS } : {},
  );
  bench.report("the page's processor time for that frame", busy, 'ms');
  await page.setViewportSize({ width: 1920, height: 1200 });
  await page.keyboard.press('ControlOrMeta+1');
  const close = await drag(studio, /^Share/);
  bench.report('the same at 100% in a window of 1920x1200', close.frames, 'ms');
  bench.report("the page's processor time for that frame", close.busy, 'ms');
  bench.report('and from the pointer to the picture', close.latency, 'ms', { atMost: 50 });
  await page.setViewportSize(fitted);
  await page.keyboard.press('ControlOrMeta+0');

  await page
    .getByRole('button', { name: /^More for/ })
    .first()
    .click();
  await page.getByText('Advanced', { exact: true }).click();
  for (const engine of ['Blend', 'Clumps']) {
    await studio.choose('Engine', engine);
    const latencies = new Map<string, { latency: number; busy: number }>();
    const time = async (name) => latencies.set(name.source?.slice(1) ?? name, await drag(studio, name));
    for (const name of SLIDERS[engine]) await time(name);
    if (engine === 'Clumps') {
      await studio.click('Paint');
      const side = Number(await page.getByRole('textbox', { name: 'Result width' }).inputValue());
      await studio.drag([0.2 * side, 0.3 * side], [0.8 * side, 0.6 * side]);
      await studio.click('Paint');
      await time('Brush softness');
      await studio.click('Follow a pattern');
      await page.getByRole('menuitem', { name: 'stones' }).first().click();
      await time('Follow guide');
    }
    const sorted = [...latencies].sort((a, b) => b[1].latency - a[1].latency);
    bench.report(`${engine}, from the pointer to the picture for its slowest slider`, sorted[0][1].latency, 'ms', {
      atMost: 50,
    });
    bench.note(
      sorted.map(([name, { latency, busy }]) => `${name} ${Math.round(latency)} (${Math.round(busy)} busy)`).join(', '),
    );
  }
}

/**
 * Drags a slider with the browser's own pointer, which reports every 8 ms as a mouse does and waits for nothing, and
 * undoes that. Gives two medians: from the pointer's event until the frame with its value has been painted and the next
 * one begins, and from the start of such a frame to the start of the next. `busy` is the page's processor time for
 * each, which hardly depends on the machine's load.
 */
async function drag(studio: Studio, name: string | RegExp) {
  const { page } = studio;
  await studio.drawn();
  await untilLive(studio);
  // The window draws its views again once it is at rest.
  await sleep(400);
  const input = page.getByRole('slider', { name, exact: true }).first();
  await input.scrollIntoViewIfNeeded();
  const record = await input.evaluateHandle((input: HTMLInputElement) => {
    const viewport = document.querySelector<HTMLElement>('[data-testid=viewport]');
    const ending = new AbortController();
    const [latencies, frames] = [[], []];
    let movedAt, askedAt;
    addEventListener('pointermove', (event) => (movedAt = event.timeStamp), { capture: true, signal: ending.signal });
    input.addEventListener('input', () => (askedAt = movedAt), { signal: ending.signal });
    // The attribute changes while the frame is drawn. No other frame is begun until that one has been handed over.
    const observer = new MutationObserver(() => {
      if (!askedAt || !viewport.dataset.file.startsWith('live')) return;
      const [asked, began] = [askedAt, Number(document.timeline.currentTime)];
      requestAnimationFrame((next) => {
        latencies.push(performance.now() - asked);
        frames.push(next - began);
      });
    });
    observer.observe(viewport, { attributeFilter: ['data-file'] });
    return () => (ending.abort(), observer.disconnect(), { latencies, frames });
  });
  const { x, y, width, height } = await input.boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  // Playwright's own moves run a script in the page for each, to look out for drag and drop.
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable', { timeDomain: 'threadTicks' });
  const busySeconds = async () =>
    (await session.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration').value;
  const busyBefore = await busySeconds();
  const moves = [];
  for (let i = 0; i < 130; i++) {
    const place = { x: x + width * (0.5 + 0.45 * Math.sin(i / 20)), y: y + height / 2 };
    moves.push(session.send('Input.dispatchMouseEvent', { type: 'mouseMoved', button: 'left', buttons: 1, ...place }));
    await sleep(8);
  }
  await Promise.all(moves);
  const { latencies, frames } = await record.evaluate((finish) => finish());
  const busy = (1000 * ((await busySeconds()) - busyBefore)) / frames.length;
  await session.detach();
  await page.mouse.up();
  await studio.click(/^Undo/);
  if (latencies.length < 5) throw new Error(`${name} was not drawn in the page.`);
  return { latency: quantile(latencies, 0.5), frames: quantile(frames, 0.5), busy };
}
