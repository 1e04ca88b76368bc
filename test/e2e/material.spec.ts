import { expect } from '@playwright/test';
import { paint } from '../support/pictures';
import { readPixels, test, writePicture } from './support/studio';

const isJoint = (x, y) => y % 24 < 4 || (x + 24 * Math.floor(y / 24)) % 48 < 4;

async function openWall(studio, brick, mortar) {
  await studio.import(
    await writePicture(
      'wall.png',
      paint(192, 192, (x, y) => (isJoint(x, y) ? mortar : brick)),
    ),
  );
  await studio.workspace('Grow');
  await begin(studio, 'Material');
}

async function begin(studio, name) {
  await studio.page.getByRole('group', { name: 'Task' }).getByRole('button', { name }).click();
  await expect.poll(async () => (await studio.steps()).at(-1)?.operation).toContain(name.toLowerCase());
  await studio.drawn();
}

test('Lit keeps snow below white, and a click says what lies low', async ({ studio }) => {
  await openWall(studio, [228, 240, 255], [120, 130, 150]);
  for (const place of [
    [40, 38],
    [60, 62],
  ] as [number, number][]) {
    const [red, , blue] = await studio.shownAt(place);
    expect(blue).toBeGreaterThan(200);
    expect(blue).toBeLessThan(250);
    expect(blue - red).toBeGreaterThan(15);
  }

  await studio.choose('Map to show', 'Height');
  const lift = async () => (await studio.shownAt([26, 14]))[0] - (await studio.shownAt([26, 26]))[0];
  expect(await lift()).toBeGreaterThan(60);
  await studio.click('Mark low');
  await studio.drag([74.5, 110.5]);
  await expect.poll(lift).toBeLessThan(-20);
  expect((await studio.steps())[0].parameters.low).toEqual([{ x: 74, y: 110 }]);
  await studio.button('Low mark 1').press('Delete');
  await expect.poll(lift).toBeGreaterThan(60);
});

test('the 3D view shows the material on each shape, and follows Adjust', async ({ studio, page }) => {
  await page.setViewportSize({ width: 1000, height: 560 });
  await openWall(studio, [190, 70, 50], [60, 50, 50]);
  await studio.choose('Map to show', '3D');
  const solid = page.getByTestId('solid');
  /** How many pixels are red, and how many green. */
  const colours = async () => {
    // Without a graphics card, the first frame compiles its shaders and filters the environment on the processor.
    await expect(solid).toHaveAttribute('aria-busy', 'false', { timeout: 90_000 });
    await studio.idle();
    const { samples, channels } = await readPixels(await page.screenshot({ clip: await solid.boundingBox() }));
    const count = (c) => samples.filter((value, i) => i % channels === c && value > samples[i + 1 - 2 * c] + 40).length;
    return { red: count(0), green: count(1) };
  };
  const areas = [(await colours()).red];
  for (const shape of ['Cube', 'Cylinder', 'Plane']) {
    await studio.choose('Shape', shape);
    areas.push((await colours()).red);
  }
  expect(Math.min(...areas)).toBeGreaterThan(10_000);
  expect(new Set(areas).size).toBe(4);

  await begin(studio, 'Adjust');
  await studio.type('Hue', 120);
  await expect.poll(async () => (await colours()).green).toBeGreaterThan(10_000);
});

test('without WebGL, the 3D view gives way to the flat one', async ({ studio, page }) => {
  await openWall(studio, [190, 70, 50], [60, 50, 50]);
  await page.evaluate(() => {
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
      return kind === 'webgl2' ? null : getContext.call(this, kind, ...rest);
    };
  });
  await studio.choose('Map to show', '3D');
  await expect(page.getByText('The 3D view needs WebGL')).toBeVisible();
  await expect.poll(() => studio.shownAt([26, 14])).toEqual([190, 70, 50]);
});
