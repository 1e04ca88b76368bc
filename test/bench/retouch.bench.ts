// Retouching a photo of 24 megapixels in a real browser, on the real host, with the browser's own pointer.
import assert from 'node:assert/strict';
import type { Page } from '@playwright/test';
import type { Studio } from '../e2e/support/studio';
import { movePointer, quantile, withWindow } from './browser';

/** On the screen, about the middle of the picture. */
const MIDDLE = { x: 590, y: 380 };

export default (bench) =>
  withWindow(async (studio, save) => {
    await studio.start();
    await studio.import(await save('bricks', 'wall.jpg', [6000, 4000]));
    await patch(bench, studio, 'fitted', 'ControlOrMeta+0');
    await patch(bench, studio, 'at 100%', 'ControlOrMeta+1');
    for (const tool of ['Healing brush', 'Brush']) await brush(bench, studio, tool);
    await spots(bench, studio);
  });

/** Loops 300x200 pixels of the screen, and drags that about. */
async function patch(bench, studio: Studio, view: string, keys: string) {
  const { page } = studio;
  await studio.pick('Patch');
  await page.keyboard.press(keys);
  await studio.idle();
  await page.mouse.move(MIDDLE.x - 150, MIDDLE.y - 100);
  await page.mouse.down();
  for (const [x, y] of [
    [150, -100],
    [150, 100],
    [-150, 100],
  ])
    await page.mouse.move(MIDDLE.x + x, MIDDLE.y + y);
  await page.mouse.up();
  await studio.idle();
  const { waits } = await drag(page, (i) => ({
    x: MIDDLE.x + 200 * Math.sin(i / 40),
    y: MIDDLE.y + 90 * Math.sin(i / 25),
  }));
  bench.report(`From dragging a patch to its preview, ${view}, median`, quantile(waits, 0.5), 'ms', { atMost: 50 });
  bench.report('90th percentile', quantile(waits, 0.9), 'ms');
  bench.report('From letting go to the snapped result', (await untilShown(page, () => page.mouse.up())) / 1000, 's');
  assert.equal((await studio.steps()).at(-1).parameters.fromSnap, true);
}

/** One long stroke, in a spiral. */
async function brush(bench, studio: Studio, tool: string) {
  const { page } = studio;
  await studio.pick(tool);
  if (tool !== 'Brush') await page.mouse.click(MIDDLE.x - 90, MIDDLE.y - 60);
  await studio.idle();
  const idle = await idleRate(page);
  const steps = (await studio.steps()).length;
  const { rate } = await drag(page, (i) => ({
    x: MIDDLE.x + 0.7 * i * Math.sin(i / 20),
    y: MIDDLE.y + 0.5 * i * Math.cos(i / 20),
  }));
  await page.mouse.up();
  await studio.idle();
  assert.equal((await studio.steps()).length, steps + 1);
  const label = `${tool}: frames with more of the stroke, against the idle rate (${Math.round(idle)} a second)`;
  bench.report(label, (100 * rate) / idle, '%', { atLeast: 90 });
  await studio.click(/^Undo/);
}

async function spots(bench, studio: Studio) {
  const { page } = studio;
  await page.keyboard.press('ControlOrMeta+0');
  await studio.type('Brush size', 24);
  await studio.click('Spot heal');
  const steps = (await studio.steps()).length;
  const times = [];
  for (let i = 0; i < 300; i++) {
    // In a scattered order, so that early and late spots lie on the same kind of ground.
    const place = (i * 127) % 300;
    times.push(
      await untilShown(page, () => page.mouse.click(300 + 24 * (place % 25), 190 + 30 * Math.floor(place / 25))),
    );
  }
  assert.equal((await studio.steps()).filter(({ result }) => result).length, steps + 300);
  const [early, late] = [times.slice(10, 40), times.slice(-30)].map((some) => quantile(some, 0.5));
  bench.report('From a click to the healed spot on the screen, spots 11 to 40', early, 'ms');
  bench.report('Spots 271 to 300', late, 'ms');
  bench.report('The late against the early', late / early, 'times', { atMost: 1.5 });
}

/**
 * Presses in the middle and moves, without letting go. `waits` has the milliseconds from each move until a frame that
 * took it in has been painted with no tile missing, and the next begins. `rate` is such frames a second.
 */
async function drag(page: Page, placeAt: (i: number) => { x: number; y: number }) {
  const viewport = page.getByTestId('viewport');
  await page.mouse.move(MIDDLE.x, MIDDLE.y);
  const pixels = () => viewport.locator('canvas').evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
  const before = await pixels();
  await page.mouse.down();
  const record = await viewport.evaluateHandle((viewport) => {
    const context = viewport.querySelector('canvas').getContext('2d');
    const record = { waits: [], frames: [] };
    let moves = [];
    onpointermove = (event) => moves.push(...event.getCoalescedEvents().map(({ timeStamp }) => timeStamp));
    // Each painting of the canvas begins with this call.
    context.reset = () => {
      CanvasRenderingContext2D.prototype.reset.call(context);
      const taken = moves;
      moves = [];
      requestAnimationFrame(() => {
        if (viewport.ariaBusy === 'true') return moves.unshift(...taken);
        if (taken.length > 0) record.frames.push(performance.now());
        record.waits.push(...taken.map((time) => performance.now() - time));
      });
    };
    return record;
  });
  await movePointer(page, 400, placeAt);
  const { waits, frames } = await record.jsonValue();
  assert.ok(waits.length > 300 && (await pixels()) !== before, `The drag was not shown, in ${frames.length} frames.`);
  return { waits, rate: (1000 * (frames.length - 1)) / (frames.at(-1) - frames[0]) };
}

function idleRate(page: Page): Promise<number> {
  return page.evaluate(async () => {
    const start = await new Promise(requestAnimationFrame);
    let end;
    for (let i = 0; i < 60; i++) end = await new Promise(requestAnimationFrame);
    return 60_000 / (end - start);
  });
}

/** The milliseconds from the release of the pointer in `action` until a new result has been painted in full. */
async function untilShown(page: Page, action: () => Promise<void>): Promise<number> {
  const waiting = await page.getByTestId('viewport').evaluateHandle((viewport: HTMLElement) => {
    const before = viewport.dataset.file;
    let start;
    addEventListener('pointerup', (event) => (start = event.timeStamp), { capture: true, once: true });
    const time = new Promise<number>((resolve) => {
      const observer = new MutationObserver(() => {
        const { file } = viewport.dataset;
        if (file === before || !file?.startsWith('results') || viewport.ariaBusy === 'true') return;
        observer.disconnect();
        requestAnimationFrame(() => resolve(performance.now() - start));
      });
      observer.observe(viewport, { attributes: true });
    });
    return { time };
  });
  await action();
  return waiting.evaluate(({ time }) => time);
}
