// The window in a real browser, on the real host. It has no GPU here, so every frame is drawn by the processor.
import { chromium } from '@playwright/test';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import sharp from 'sharp';
import { drawSample } from '#core/samples/index';
import config from '../../playwright.config.js';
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
  await studio.import(textures[0]);
  await studio.workspace('Mix');
  await studio.import(...textures);
  await studio.type('Result width', 1024);
  await studio.type('Result height', 1024);
  const viewport = page.getByTestId('viewport');
  await viewport.and(page.locator('[data-live=true]')).waitFor();
  const times = await drag(studio);
  bench.report('Mix slider to picture at 1024x1024, median', quantile(times, 0.5), 'ms', { atMost: 50 });
  bench.report('Mix slider to picture at 1024x1024, 90th percentile', quantile(times, 0.9), 'ms');
}

/**
 * Drags the first share with the real pointer, which reports about once a frame and waits for nothing.
 * Gives, for each frame with a new mix, the milliseconds from the pointer's event until that frame has been painted.
 */
async function drag({ page }: Studio): Promise<number[]> {
  const input = page.getByRole('slider', { name: /^Share/ }).first();
  const record = await input.evaluateHandle((input: HTMLInputElement) => {
    const viewport = document.querySelector<HTMLElement>('[data-testid=viewport]');
    const [asked, taken] = [new Map(), []];
    let movedAt;
    addEventListener('pointermove', (event) => (movedAt = event.timeStamp), true);
    input.addEventListener('input', () => asked.set(input.value, movedAt));
    // The attribute changes while the frame is drawn, and a message that is posted then comes after its painting.
    new MutationObserver(() => {
      const start = asked.get(/^ratios ([\d.]+)/.exec(viewport.dataset.file)?.[1]);
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => start && taken.push(performance.now() - start);
      port2.postMessage(0);
    }).observe(viewport, { attributeFilter: ['data-file'] });
    return taken;
  });
  const { x, y, width, height } = await input.boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  for (let i = 0; i < 200; i++) await page.mouse.move(x + width * (0.5 + 0.3 * Math.sin(i / 16)), y + height / 2);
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

  const session = await page.context().newCDPSession(page);
  const memory = async () => {
    await session.send('HeapProfiler.collectGarbage');
    const host =
      process.platform === 'linux' && /VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${studio.host.pid}/status`, 'utf8'));
    return { page: (await session.send('Runtime.getHeapUsage')).usedSize, host: host && Number(host[1]) };
  };
  const edit = async (from: number, to: number) => {
    for (let i = from; i < to; i++) await page.mouse.click(260 + 32 * (i % 20), 140 + 32 * Math.floor(i / 20));
    await studio.idle();
    // A mask stays in memory until it is on the disk.
    await page.getByTestId('save-state').getByText('Saved').waitFor({ timeout: 300_000 });
  };
  await page.keyboard.press('ControlOrMeta+0');
  await edit(0, 60);
  const before = await memory();
  await edit(60, 260);
  const after = await memory();
  bench.report("The page's heap after 200 more edits, against before", after.page / before.page, 'times', {
    atMost: 1.25,
  });
  if (before.host)
    bench.report("The host's memory after 200 more edits, against before", after.host / before.host, 'times', {
      atMost: 1.25,
    });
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
