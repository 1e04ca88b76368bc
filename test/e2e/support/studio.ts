import { expect, test as base, type Page } from '@playwright/test';
import { mkdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import sharp from 'sharp';
import { startHost, type Host } from './host';

type Place = [x: number, y: number];

/** The window as a user works it, on the real host. Places are in pixels of the picture. */
export class Studio {
  host: Host;
  /** Errors in the page, and requests that left the host. */
  readonly faults: string[] = [];

  constructor(
    readonly page: Page,
    readonly home: string,
  ) {
    // From the start, as a dialog that opens before Playwright listens for one is lost.
    page.on('filechooser', () => {});
    page.on('pageerror', (error) => this.faults.push(String(error)));
    page.on('console', (message) => {
      if (message.type() === 'error' && !message.text().startsWith('Failed to load')) this.faults.push(message.text());
    });
    page.on('request', (request) => {
      if (!/^(http:\/\/127\.0\.0\.1:|blob:|data:)/.test(request.url())) this.faults.push(`Fetched ${request.url()}`);
    });
  }

  async start(project?: string) {
    this.host = await startHost({ home: this.home, project });
    await this.page.goto(this.host.url);
    await this.page.getByTestId('project-menu').waitFor();
  }

  async restart(project?: string) {
    await this.page.goto('about:blank');
    await this.host.stop();
    await this.start(project);
  }

  async state() {
    return (await fetch(`${this.host.url}api/state`)).json();
  }

  async steps() {
    return (await this.state()).project.document.steps;
  }

  button(name: string | RegExp) {
    return this.page.getByRole('button', { name, exact: true });
  }

  item(name: string) {
    return this.page.getByRole('listbox', { name: 'Library' }).getByText(name, { exact: true });
  }

  async click(name: string | RegExp) {
    await this.button(name).click();
    await this.idle();
  }

  async pick(name: string) {
    await this.page.getByRole('radio', { name, exact: true }).check();
    await this.idle();
  }

  async type(name: string, value: string | number) {
    const field = this.page.getByRole('textbox', { name, exact: true });
    await field.fill(String(value));
    await field.press('Enter');
    await field.blur();
    await this.idle();
  }

  /** Sets a choice, whether it shows as a list or as a row of buttons. */
  async choose(name: string, label: string) {
    const list = this.page.getByRole('combobox', { name, exact: true });
    if (await list.count()) await list.selectOption({ label });
    else await this.page.getByRole('radiogroup', { name, exact: true }).getByRole('radio', { name: label }).check();
    await this.idle();
  }

  async menu(name: string) {
    await this.page.getByTestId('project-menu').click();
    await this.page.getByRole('menuitem', { name }).click();
  }

  async workspace(name: string) {
    await this.page.getByRole('navigation').getByRole('button', { name }).click();
    await this.idle();
  }

  /** Answers the file dialog that `action` opens. */
  async supply(files: string[], action: () => Promise<unknown>) {
    const [chooser] = await Promise.all([this.page.waitForEvent('filechooser'), action()]);
    await Promise.all([this.page.waitForResponse(/api\/import/), chooser.setFiles(files)]);
    await this.idle();
  }

  import(...files: string[]) {
    return this.supply(files, () => this.page.keyboard.press('ControlOrMeta+I'));
  }

  async draw() {
    await this.page.getByTestId('draw').click();
    await this.drawn();
  }

  async drawn() {
    await expect(this.page.getByTestId('step-state')).toHaveText('Up to date', { timeout: 90_000 });
    await this.idle();
  }

  /** Waits until no element has been busy for four frames in a row. */
  async idle() {
    await this.page.evaluate(async () => {
      let idleFrames = 0;
      while (idleFrames < 4) {
        await new Promise(requestAnimationFrame);
        idleFrames = document.querySelector('[aria-busy=true]') ? 0 : idleFrames + 1;
      }
    });
  }

  async onScreen([x, y]: Place): Promise<Place> {
    const viewport = this.page.getByTestId('viewport');
    const box = await viewport.boundingBox();
    const [left, top, zoom] = (await viewport.getAttribute('data-view')).split(' ').map(Number);
    return [box.x + left + x * zoom, box.y + top + y * zoom];
  }

  async drag(first: Place, ...rest: Place[]) {
    await this.page.mouse.move(...(await this.onScreen(first)));
    await this.page.mouse.down();
    for (const place of rest) await this.page.mouse.move(...(await this.onScreen(place)), { steps: 2 });
    await this.page.mouse.up();
    await this.idle();
  }

  /** The colour that the canvas shows at a place. */
  async shownAt(place: Place) {
    return this.page.evaluate(
      ([x, y]) => {
        const canvas = document.querySelector<HTMLCanvasElement>('[data-testid=viewport] canvas');
        const { left, top } = canvas.getBoundingClientRect();
        return [
          ...canvas
            .getContext('2d')
            .getImageData(x - left, y - top, 1, 1)
            .data.subarray(0, 3),
        ];
      },
      await this.onScreen(place),
    );
  }

  /** Exports the selected picture. `prepare` may first change the settings in the dialog. */
  async export(prepare?: () => Promise<unknown>) {
    await this.button('Export').click();
    await prepare?.();
    const confirm = this.page.getByRole('dialog').getByRole('button', { name: 'Export' });
    const [download] = await Promise.all([this.page.waitForEvent('download', { timeout: 90_000 }), confirm.click()]);
    await this.page.getByRole('status').getByRole('button', { name: 'Dismiss' }).first().click();
    return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
  }

  async exportPixels(prepare?: () => Promise<unknown>) {
    return readPixels((await this.export(prepare)).bytes);
  }
}

/** Read by sharp alone, so that the product's codecs do not check themselves. */
export async function readPixels(bytes: Uint8Array) {
  const { data, info } = await sharp(bytes).raw().toBuffer({ resolveWithObject: true });
  return { samples: data, width: info.width, height: info.height, channels: info.channels, depth: 8 };
}

/** Writes an 8-bit raster into the test's own folder, and gives the path. */
export async function writePicture(name: string, { samples, width, height, channels }) {
  const path = base.info().outputPath('files', name);
  mkdirSync(dirname(path), { recursive: true });
  await sharp(Buffer.from(samples), { raw: { width, height, channels } }).toFile(path);
  return path;
}

export const test = base.extend<{ studio: Studio }>({
  studio: async ({ page }, use, info) => {
    const studio = new Studio(page, info.outputPath('home'));
    await studio.start();
    await use(studio);
    await studio.host.kill();
    expect(studio.faults).toEqual([]);
  },
});
