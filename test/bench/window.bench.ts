// The window in a real browser, on the real host. It has no GPU here, so every frame is drawn by the processor.
import { readFileSync } from 'node:fs';
import type { Studio } from '../e2e/support/studio';
import { quantile, withWindow } from './browser';

export default async function (bench) {
  await withWindow(async (studio, save) => {
    await firstWindow(bench, studio);
    await mixing(bench, studio, [
      await save('stones', 'stones.png', [512, 512]),
      await save('moss', 'moss.png', [512, 512]),
    ]);
    await largePhoto(bench, studio, await save('boardwalk', 'large.jpg', [6000, 4000]));
  });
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

async function mixing(bench, studio: Studio, textures: string[]) {
  const { page } = studio;
  await studio.import(textures[0]);
  await studio.workspace('Mix');
  await studio.import(...textures);
  for (const name of ['Result width', 'Result height']) await studio.type(name, 1024);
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
