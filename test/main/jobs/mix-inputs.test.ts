import { expect, test } from 'vitest';
import { withMaps } from '#core/image/picture';
import { graphNodes } from '#core/operations/graph/nodes';
import { quietWork } from '#core/runtime/work';
import { operate } from '#main/jobs/procedures/operate';
import { paint, pixelAt } from '../../support/pictures';
import { correlation } from '../../support/statistics';

const flat = (colour) => paint(64, 64, () => colour);
const recipe = (operation, pictures, parameters = {}) => ({ operation, pictures, masks: {}, parameters, seed: 1 });

test('a photo that is mixed with a material gets guessed normals', async () => {
  const photo = paint(64, 64, (x, y) => 128 + 80 * Math.sin(x / 3) * Math.sin(y / 3));
  const material = withMaps(flat(99), [['normal', flat([128, 128, 255])]]);
  const { picture, notices } = await operate(
    recipe('mix.patch', { textures: [material, photo] }, { ratios: [0, 1] }),
    quietWork,
  );
  expect(Object.keys(picture.maps)).toEqual(['normal']);
  expect(new Set(picture.maps.normal.samples).size).toBeGreaterThan(20);
  expect(notices).toEqual([expect.stringMatching(/Texture 2 .* guessed/)]);
});

test('a set with heights and no normals gets normals that follow its heights', async () => {
  const ridges = withMaps(flat(99), [['height', paint(64, 64, (x) => 128 + 80 * Math.sin((x * Math.PI) / 8))]]);
  const material = withMaps(flat(99), [['normal', flat([128, 128, 255])]]);
  const mix = recipe('mix.patch', { textures: [material, ridges] }, { ratios: [0, 1] });
  const { picture, notices } = await operate(mix, quietWork);
  const columns = Array.from({ length: 60 }, (_, k) => k + 2);
  const falls = columns.map(
    (x) => pixelAt(picture.maps.height, x - 1, 32)[0] - pixelAt(picture.maps.height, x + 1, 32)[0],
  );
  expect(
    correlation(
      columns.map((x) => pixelAt(picture.maps.normal, x, 32)[0]),
      falls,
    ),
  ).toBeGreaterThan(0.9);
  expect(notices).toContain('Texture 2 has no normals, so the maps that it lacks are made from its heights.');
});

test('such a set keeps the maps that it has, and gets no plain stand-in', async () => {
  const height = paint(64, 64, (x) => 128 + 80 * Math.sin((x * Math.PI) / 8));
  const ridges = withMaps(flat(99), Object.entries({ height, roughness: flat(7) }));
  const maps = { height: flat(0), normal: flat([128, 128, 255]), ao: flat(255), roughness: flat(200) };
  const mix = recipe('mix.patch', { textures: [withMaps(flat(99), Object.entries(maps)), ridges] }, { ratios: [0, 1] });
  const { picture, notices } = await operate(mix, quietWork);
  expect(new Set(picture.maps.roughness.samples)).toEqual(new Set([7]));
  // A trough, and a crest.
  expect(pixelAt(picture.maps.ao, 28, 32)[0]).toBeLessThan(pixelAt(picture.maps.ao, 36, 32)[0] - 10);
  expect(notices).toHaveLength(1);
});

test('a notice of stand-ins names the texture, and no normals that were only converted', async () => {
  const set = (maps) => withMaps(flat(99), Object.entries(maps));
  const textures = [set({ normal: flat([128, 128, 255]), ao: flat(255) }), set({ 'normal-dx': flat([128, 100, 250]) })];
  const { picture, notices } = await operate(recipe('mix.patch', { textures }, { ratios: [0, 1] }), quietWork);
  expect(notices).toEqual(['Texture 2 gets stand-ins for the maps that it lacks: ao.']);
  expect(pixelAt(picture.maps.normal, 9, 9)[1]).toBeGreaterThan(150);
});

test('a coloured pattern guides by its values, whatever the brightness of its colours', async () => {
  const nodes = [
    { id: 'slope', kind: 'shape', settings: { form: 'across' } },
    { id: 'result', kind: 'result', inputs: { input: 'slope' } },
  ];
  const ramp = ['#ffff00', '#000080'].map((colour, at) => ({ colour, at }));
  const coloured = graphNodes.parameters.parse({ graph: { nodes }, ramp, size: { width: 64, height: 64 } });
  const pattern = (parameters) => recipe('graph.nodes', { pictures: [] }, parameters);
  const guide = (await operate(pattern(coloured), quietWork)).picture;
  const grey = graphNodes.withoutColours(coloured);
  expect(graphNodes.withoutColours(grey)).toBeUndefined();
  const mix = recipe('mix.patch', { textures: [flat(0), flat(255)], guide: [guide] });
  const ends = async (more) => {
    const { samples } = (await operate({ ...mix, ...more }, quietWork)).picture;
    return [samples[32 * 64 + 2], samples[32 * 64 + 61]];
  };
  expect([await ends({}), await ends({ patterns: { guide: pattern(grey) } })]).toEqual([
    [255, 0],
    [0, 255],
  ]);
});
