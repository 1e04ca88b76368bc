// The window in a real browser, on the real host. It has no GPU here, so every frame is drawn by the processor.
import { chromium } from '@playwright/test';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import sharp from 'sharp';
import { drawSample } from '#core/generators/samples/index';
import config from '../../playwright.config.js';
import { untilLive } from '../e2e/support/sliding';
import { Studio } from '../e2e/support/studio';

const quantile = (values: number[], share: number) =>
  values.toSorted((a, b) => a - b)[Math.floor(share * values.length)];

export default async function (bench) {
  const folder = mkdtempSync(join(tmpdir(), 'mottle-window-'));
  const browser = await chromium.launch(config.use.launchOptions);
  const page = await browser.newPage({ viewport: config.use.viewport });
  // tsx wraps named functions in a helper, also those that are sent to the page.
  await page.addInitScript('window.__name = (inner) => inner');
  const studio = new Studio(page, join(folder, 'home'));
  const save = async (name, file: string, size: number[]) => {
    const { samples, width, height, channels } = drawSample(name);
    await sharp(Buffer.from(samples), { raw: { width, height, channels } })
      .resize(...size)
      .toFile(join(folder, file));
    return join(folder, file);
  };
  try {
    await firstWindow(bench, studio);
    await slider(bench, studio, [
      await save('stones', 'stones.png', [512, 512]),
      await save('moss', 'moss.png', [512, 512]),
    ]);
    await largePhoto(bench, studio, await save('boardwalk', 'large.jpg', [6000, 4000]));
    await studio.click('Spot heal');
    await retouching(bench, studio, await save('bricks', 'dusty.jpg', [6000, 4000]));
  } finally {
    await browser.close();
    await studio.host?.kill();
    rmSync(folder, { recursive: true, force: true });
  }
}

async function firstWindow(bench, studio: Studio) {
  const seconds = await bench.time(
    async () => {
      await studio.host?.kill();
      await studio.start();
    },
    { runs: 5, warmUps: 1 },
  );
  bench.report('From starting the host to a usable page', seconds, 's', { atMost: 1.2 });
}

async function slider(bench, studio: Studio, textures: string[]) {
  const { page } = studio;
  const report = async (label: string, target = {}) => {
    await untilLive(studio);
    const times = await drag(studio);
    bench.report(`${label}, median`, quantile(times, 0.5), 'ms', target);
    bench.report(`${label}, 90th percentile`, quantile(times, 0.9), 'ms');
  };
  const resize = async (side: number) => {
    for (const name of ['Result width', 'Result height']) await studio.type(name, side);
  };
  await studio.import(textures[0]);
  await studio.workspace('Mix');
  await studio.import(...textures);
  await resize(1024);
  await page.setViewportSize({ width: 1920, height: 1200 });
  await page.keyboard.press('ControlOrMeta+1');
  await report('Mix slider to picture, all of 1024x1024 on the screen', { atMost: 50 });
  await page.setViewportSize(config.use.viewport);
  await page.keyboard.press('ControlOrMeta+0');
  await report('The same, fitted in 1280x720', { atMost: 50 });
  // Every third goes back to an earlier ratio, whose result is read from the project.
  const setShare = async (i: number) => {
    await page
      .getByRole('slider', { name: /^Share/ })
      .first()
      .fill(String(5 + 0.5 * (i % 3 === 2 ? Math.floor(i / 6) : i - Math.floor(i / 3))));
    await page.locator('[data-testid=viewport][data-file^=results]').waitFor();
  };
  await reportMemory(bench, studio, 'ratios', setShare);
  await reportMemory(bench, studio, 'clump sizes', (i) => studio.type('Clump size', 100 + i));
  await resize(4096);
  await report('The same at 4096x4096');
  await resize(1024);
  for (let i = 0; i < 3; i++) await studio.import(...textures);
  await report('The same with eight textures at 1024x1024');
}

/**
 * Drags the first share with the browser's own pointer, which reports every 8 ms as a mouse does and waits for nothing.
 * Gives the milliseconds from its event until the frame with that mix has been painted and the next one begins.
 */
async function drag({ page }: Studio): Promise<number[]> {
  const input = page.getByRole('slider', { name: /^Share/ }).first();
  const record = await input.evaluateHandle((input: HTMLInputElement) => {
    const viewport = document.querySelector<HTMLElement>('[data-testid=viewport]');
    const [asked, taken] = [new Map(), []];
    let movedAt;
    addEventListener('pointermove', (event) => (movedAt = event.timeStamp), true);
    input.addEventListener('input', () => asked.set(input.value, movedAt));
    // The attribute changes while the frame is drawn. No other frame is begun until that one has been handed over.
    new MutationObserver(() => {
      const start = asked.get(/^ratios ([\d.]+)/.exec(viewport.dataset.file)?.[1]);
      if (start) requestAnimationFrame(() => taken.push(performance.now() - start));
    }).observe(viewport, { attributeFilter: ['data-file'] });
    return taken;
  });
  const { x, y, width, height } = await input.boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  // Playwright's own moves run a script in the page for each, to look out for drag and drop.
  const session = await page.context().newCDPSession(page);
  const moves = [];
  for (let i = 0; i < 400; i++) {
    const place = { x: x + width * (0.5 + 0.3 * Math.sin(i / 32)), y: y + height / 2 };
    moves.push(session.send('Input.dispatchMouseEvent', { type: 'mouseMoved', button: 'left', buttons: 1, ...place }));
    await sleep(8);
  }
  await Promise.all(moves);
  await page.mouse.up();
  return record.jsonValue();
}

async function largePhoto(bench, studio: Studio, photo: string) {
  const { page } = studio;
  await studio.workspace('Heal');
  await studio.import(photo);
  await page.keyboard.press('ControlOrMeta+1');
  await studio.idle();
  const idle = await frameRate(studio, 'none');
  for (const action of ['pan', 'zoom', 'paint']) {
    const share = (100 * (await frameRate(studio, action))) / idle;
    bench.report(`24 megapixels, ${action}: share of the idle frame rate (${Math.round(idle)} a second)`, share, '%', {
      atLeast: 90,
    });
  }

  await page.keyboard.press('ControlOrMeta+0');
  const touch = (i: number) => page.mouse.click(300 + 24 * (i % 26), 160 + 22 * Math.floor(i / 26));
  await reportMemory(bench, studio, 'strokes on 24 megapixels', touch);
  await studio.click('Clear');
  await studio.click('Spot heal');
  await reportMemory(bench, studio, 'spot heals on 24 megapixels', touch);
}

/** The tools that show a copy of the picture as they move, and a long run of spots. */
export async function retouching(bench, studio: Studio, photo: string) {
  const { page } = studio;
  await studio.import(photo);
  await page.mouse.click(600, 380);
  await page.keyboard.press('p');
  await page.keyboard.press('ControlOrMeta+1');
  await studio.idle();
  const idle = await frameRate(studio, 'none');
  // Each frame shows the latest move, so a move waits for at most the frame under way and its own.
  bench.report('24 megapixels, from dragging a hole to its preview', 2000 / (await frameRate(studio, 'paint')), 'ms', {
    atMost: 50,
  });
  await studio.drawn();
  await studio.pick('Healing brush');
  await page.mouse.click(500, 300);
  const share = (100 * (await frameRate(studio, 'paint'))) / idle;
  bench.report('24 megapixels, healing brush: share of the idle frame rate', share, '%', { atLeast: 90 });

  await studio.pick('Brush');
  await studio.type('Brush size', 16);
  await studio.click('Spot heal');
  const times = [];
  for (let i = 0; i < 300; i++) {
    const start = performance.now();
    await Promise.all([
      page.waitForResponse(/api\/draw/),
      page.mouse.click(300 + 24 * (i % 25), 160 + 30 * Math.floor(i / 25)),
    ]);
    times.push(performance.now() - start);
  }
  const [early, late] = [times.slice(10, 40), times.slice(-30)].map((some) => quantile(some, 0.5));
  bench.report(`The last of 300 spots (${Math.round(late)} ms each) against the first`, late / early, 'times', {
    atMost: 1.5,
  });
  await studio.click('Spot heal');
}

/** After 60 edits, by when all that is loaded or kept on first use has been, and after 200 more. */
async function reportMemory(bench, studio: Studio, edits: string, edit: (i: number) => Promise<unknown>) {
  const { page } = studio;
  const session = await page.context().newCDPSession(page);
  const hostMegabytes = () =>
    process.platform === 'linux' &&
    /VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${studio.host.pid}/status`, 'utf8'))[1] / 1024;
  const after = async (from: number, to: number) => {
    const host = [];
    for (let i = from; i < to; i++) {
      await edit(i);
      await studio.idle();
      host.push(hostMegabytes());
    }
    await session.send('HeapProfiler.collectGarbage');
    // Garbage comes and goes, so one reading would be a matter of luck.
    return { page: (await session.send('Runtime.getHeapUsage')).usedSize, host: quantile(host.slice(-30), 0.5) };
  };
  const [early, late] = [await after(0, 60), await after(60, 260)];
  const level = { atMost: 1.25 };
  bench.report(`200 more ${edits}: the page's heap against before`, late.page / early.page, 'times', level);
  if (!early.host) return;
  bench.report(
    `the host's memory against before (${Math.round(early.host)} MiB)`,
    late.host / early.host,
    'times',
    level,
  );
}

/** Frames a second, while each frame brings one more event of a pan, a zoom or a stroke. */
async function frameRate({ page }: Studio, action: string): Promise<number> {
  await page.mouse.move(600, 380);
  if (action === 'paint') await page.mouse.down();
  const rate = await page.evaluate(async (kind) => {
    const target = document.elementFromPoint(600, 380);
    const frames = 180;
    const start = performance.now();
    for (let i = 0; i < frames; i++) {
      const place = {
        clientX: 600 + 1.5 * i * Math.sin(i / 9),
        clientY: 380 + i * Math.cos(i / 9),
        bubbles: true,
        cancelable: true,
      };
      if (kind === 'pan') target.dispatchEvent(new WheelEvent('wheel', { ...place, deltaX: 14, deltaY: 8 }));
      if (kind === 'zoom')
        target.dispatchEvent(new WheelEvent('wheel', { ...place, ctrlKey: true, deltaY: i < frames / 2 ? 2.4 : -2.4 }));
      if (kind === 'paint') target.dispatchEvent(new PointerEvent('pointermove', { ...place, pointerId: 1 }));
      await new Promise(requestAnimationFrame);
    }
    return (1000 * frames) / (performance.now() - start);
  }, action);
  if (action === 'paint') await page.mouse.up();
  return rate;
}
