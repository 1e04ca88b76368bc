import { expect } from '@playwright/test';
import { countDifferences, paint, pixelAt } from '../support/pictures';
import { jumpOnRelease, untilLive } from './support/sliding';
import { test, writePicture } from './support/studio';
import { texture } from './support/subjects';

async function mix(studio, ...files: string[]) {
  await studio.workspace('Mix');
  await studio.import(...files);
  await studio.drawn();
}

const pathsOf = (...colours: string[]) => Promise.all(colours.map(async (colour) => (await texture(colour)).path));

async function expectNoJump(studio, share: number, tolerance = { mean: 0, largest: 0 }) {
  const { mean, largest, moved } = await jumpOnRelease(studio, share);
  expect(moved).toBeGreaterThan(5);
  expect(mean).toBeLessThanOrEqual(tolerance.mean);
  expect(largest).toBeLessThanOrEqual(tolerance.largest);
}

test('a moving share shows the picture that letting go gives, in every view', async ({ studio }) => {
  await studio.import(...(await pathsOf('red')));
  await mix(studio, ...(await pathsOf('red', 'green', 'blue')));
  await studio.type('Result width', 900);
  await expectNoJump(studio, 70);
  await studio.click('Paint');
  await studio.click('Paint with blue');
  await studio.drag([20, 128], [436, 128]);
  await expectNoJump(studio, 0);
  await studio.pick('Regions');
  await expectNoJump(studio, 60);
  await studio.pick('Result');
  // The browser rounds a little differently when it halves a picture.
  await studio.pick('Repeat 3 × 3');
  await expectNoJump(studio, 20, { mean: 0.5, largest: 2 });
});

async function expectSameOnRelease(studio, moves: Record<string, number>, largest = 0) {
  for (const [slider, value] of Object.entries(moves)) {
    const jump = await jumpOnRelease(studio, value, slider);
    expect(jump.moved, slider).toBeGreaterThan(0.1);
    expect(jump.largest, slider).toBeLessThanOrEqual(largest);
  }
}

test('so do the other sliders, and a rotation shows before its layer is grown', async ({ studio, page }) => {
  await studio.import(...(await pathsOf('red')));
  await mix(studio, ...(await pathsOf('red', 'blue')));
  await studio.click(/^More for blue/);
  await page.getByText('Advanced', { exact: true }).click();
  await expectSameOnRelease(studio, { Transition: 0.1, 'Edge roughness': 1, 'Contact shadow': 1, Hue: 90 });
  expect((await jumpOnRelease(studio, 90, 'Rotation')).moved).toBeGreaterThan(0.1);
  await expectSameOnRelease(studio, { 'Follow relief': 1 });
  await studio.choose('Engine', 'Blend');
  await expectSameOnRelease(studio, { Brightness: 0.5 }, 1);
});

test('so does a blend, which has no regions and no paint', async ({ studio, page }) => {
  await studio.import(...(await pathsOf('red')));
  await mix(studio, ...(await pathsOf('red', 'blue')));
  await studio.choose('Engine', 'Blend');
  await studio.drawn();
  await expect(page.getByRole('radio', { name: 'Regions' })).toBeHidden();
  await expectNoJump(studio, 80, { mean: 0.01, largest: 1 });
});

test('so it does for each map of a material, and under the light', async ({ studio }) => {
  const files = [];
  for (const colour of ['red', 'blue']) {
    const lead = await texture(colour, { name: `${colour}_color.png` });
    const heights = paint(256, 256, (x, y) => pixelAt(lead, x, y)[0]);
    files.push(lead.path, await writePicture(`${colour}_height.png`, heights));
  }
  await studio.import(...(await pathsOf('green')));
  await mix(studio, ...files);
  await studio.click(/^More for blue/);
  await studio.type('Height offset', 0.4);
  await studio.choose('Map to show', 'Height');
  await expectNoJump(studio, 80);
  await studio.choose('Map to show', 'Lit');
  await expectNoJump(studio, 30);
});

test('a large mix is drawn at the size and in the part that show', async ({ studio, page }) => {
  await studio.import(...(await pathsOf('red')));
  await mix(studio, ...(await pathsOf('red', 'blue')));
  // Grains that are smaller than a pixel of the screen are averaged only in the stored result.
  await studio.type('Transition', 0);
  await studio.type('Result width', 3000);
  await studio.type('Result height', 600);
  await expectNoJump(studio, 75, { mean: 1.5, largest: 255 });
  await page.keyboard.press('ControlOrMeta+1');
  await expectNoJump(studio, 25, { mean: 0.5, largest: 255 });
});

test('a drag that pauses has its value saved, and is still one undo step', async ({ studio, page }) => {
  await studio.import(...(await pathsOf('red')));
  await mix(studio, ...(await pathsOf('red', 'blue')));
  const before = await studio.exportPixels();
  await untilLive(studio);
  const { x, y, width, height } = await page.getByRole('slider', { name: 'Share of red' }).boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + 0.7 * width, y + height / 2, { steps: 5 });
  await expect.poll(async () => (await studio.steps())[0].parameters.ratios?.[0]).toBeGreaterThan(68);
  await studio.drawn();
  await page.mouse.move(x + 0.2 * width, y + height / 2, { steps: 5 });
  await page.mouse.up();
  await studio.idle();
  expect((await studio.steps())[0].parameters.ratios[0]).toBeLessThan(22);
  await studio.click(/^Undo/);
  await expect(page.getByTestId('viewport')).toHaveAttribute('data-file', /^results/);
  expect(countDifferences(await studio.exportPixels(), before)).toBe(0);
});
