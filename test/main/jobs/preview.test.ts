import { sketch } from '#core/image/render';
import { createSourceMap } from '#core/image/source-map';
import { tileBox } from '#core/image/tiles';
import { drawTile } from '#main/jobs/procedures/display';
import { asMask } from '#main/jobs/procedures/masks';
import { createWork } from '#main/jobs/work';
import { expect, test, vi } from 'vitest';
import { noise, paint } from '../../support/pictures';

test.each([3, 4])(
  'a preview of %i channels holds only what changed, and its tiles are those of the whole',
  async (channels) => {
    const photo = noise(901, 603, 1, channels);
    const box = { x: 500, y: 530, width: 390, height: 40 };
    const map = createSourceMap(photo, [box]);
    for (let y = box.y; y < box.y + box.height; y++) {
      for (let at = y * 901 + box.x, x = 0; x < box.width; x++, at++)
        [map.input[at], map.position[at]] = [x % 2, at >> 1];
    }
    const collage = { map, sources: [photo] };
    const previews = [];
    const work = createWork({ preview: (preview) => previews.push(preview) } as any);
    await vi.waitUntil(() => (work.preview(() => collage), previews.length > 0));
    const [{ raster, overlay, changed }] = previews;
    expect([changed, overlay.raster.width, overlay.raster.height]).toEqual([box, 645, 91]);
    expect(raster.samples).toBe(photo.samples);

    for (const [level, column, row] of [
      [0, 0, 0],
      [0, 0, 1],
      [0, 1, 1],
      [1, 0, 0],
      [3, 0, 0],
      [8, 0, 0],
    ]) {
      const tile = { box: tileBox(photo, { level, column, row }), level, look: 'data' } as const;
      const [laid, whole] = [
        await drawTile({ ...tile, raster, overlay }),
        await drawTile({ ...tile, raster: sketch(collage) }),
      ];
      expect(Buffer.from(laid).equals(Buffer.from(whole))).toBe(true);
    }
  },
);

test('only a mask of nothing but black and white is taken as it is', () => {
  const withGrey = (place, grey) => paint(11, 1, (x) => (x === place ? grey : 255 * (x % 2)));
  const plain = withGrey(-1, 0);
  expect(asMask(plain)).toBe(plain);
  for (let place = 0; place < 11; place++) {
    for (const grey of [1, 127, 128, 254]) expect(asMask(withGrey(place, grey)).samples).not.toContain(grey);
  }
});
