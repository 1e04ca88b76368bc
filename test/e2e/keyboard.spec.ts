import { expect } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { readPixels, test } from './support/studio';
import { shareOf, texture } from './support/subjects';

/** The window with no mouse. Every control is focused by Tab or F6, and must be on the screen when it is. */
function keyboardOf(studio) {
  const { page } = studio;

  async function press(...keys: string[]) {
    for (const key of keys) await page.keyboard.press(key);
    await studio.idle();
  }

  async function tabTo(control, key = 'Tab') {
    await control.waitFor({ state: 'attached' });
    for (let count = 0; count < 60 && !(await control.evaluate((it) => it === document.activeElement)); count++) {
      await page.keyboard.press(key);
    }
    await expect(control).toBeFocused();
    await expect(control).toBeInViewport();
  }

  return { press, tabTo, picture: page.getByTestId('viewport') };
}

test('a photo is healed, compared, cropped and exported by keyboard', async ({ studio, page }) => {
  const { press, tabTo, picture } = keyboardOf(studio);
  const spots = [
    [128, 128, 8],
    [164, 128, 8],
  ];
  const { path } = await texture('green', { spots });
  await tabTo(studio.button('Open a picture…'));
  await studio.supply([path], () => page.keyboard.press('Enter'));
  await expect(picture).toBeFocused();
  await press('Tab', 'Space', 'Shift+ArrowRight', 'Shift+ArrowRight', 'Space', 'Enter');
  await studio.drawn();

  await tabTo(page.getByRole('radio', { name: 'Result' }), 'Shift+Tab');
  await press('ArrowLeft');
  const divider = studio.button('Divider between before and after');
  await tabTo(divider);
  const { x } = await divider.boundingBox();
  await press('Shift+ArrowRight');
  expect((await divider.boundingBox()).x).toBeCloseTo(x + 20, 0);

  await press('3');
  await tabTo(studio.button('Crop'), 'Shift+Tab');
  await press('Space');
  await tabTo(studio.button('Top left corner'));
  await press('Shift+ArrowRight', 'ArrowDown');
  await tabTo(picture, 'Shift+Tab');
  await press('Enter');
  await studio.drawn();

  await press('ControlOrMeta+E');
  const [download] = await Promise.all([page.waitForEvent('download'), press('Enter')]);
  await expect(picture).toBeFocused();
  const exported = await readPixels(readFileSync(await download.path()));
  expect([exported.width, exported.height, shareOf('green', exported)]).toEqual([246, 255, 100]);

  await tabTo(page.getByTestId('project-menu'), 'F6');
  await press('Enter');
  await tabTo(page.getByRole('menuitem', { name: 'Keyboard shortcuts' }), 'ArrowDown');
  await press('Enter');
  await expect(page.getByRole('dialog')).toContainText('Without a mouse');
  await press('Escape');
  await expect(page.getByTestId('project-menu')).toBeFocused();
});

test('a pattern is chosen, recoloured and rewired by keyboard', async ({ studio, page }) => {
  const { press, tabTo, picture } = keyboardOf(studio);
  const parameters = async () => (await studio.steps())[0].parameters;
  await tabTo(studio.button('Make a pattern'));
  await press('Enter');
  await tabTo(studio.button('Islands'), 'F6');
  await press('ArrowDown', 'ArrowUp', 'ArrowRight');
  await expect(studio.button('Leopard')).toBeFocused();
  await press('Enter');
  await studio.drawn();
  await expect(picture).toBeFocused();

  const { ramp, graph } = await parameters();
  await tabTo(page.getByRole('button', { name: /^Colour at/, pressed: true }));
  await press('ArrowDown');
  await tabTo(studio.button('Remove this colour'));
  await press('Enter');
  expect((await parameters()).ramp).toEqual(ramp.toSpliced(1, 1));
  await tabTo(studio.button('Reset Colours'), 'Shift+Tab');
  await press('Enter');
  await expect(page.getByRole('button', { name: /^Colour at/, pressed: true })).toBeFocused();

  await tabTo(studio.button('Edit'), 'Shift+Tab');
  await press('Enter');
  const result = graph.nodes.find(({ kind }) => kind === 'result');
  await tabTo(page.locator(`.vue-flow__node[data-id="${result.id}"]`));
  await press('Space', 'F6');
  await tabTo(page.getByRole('combobox', { name: 'Tone from' }));
  await press('Home', 'ArrowDown');
  const rewired = (await parameters()).graph.nodes.find(({ id }) => id === result.id);
  expect(Object.values(rewired.inputs)).toEqual([graph.nodes[0].id]);
});
