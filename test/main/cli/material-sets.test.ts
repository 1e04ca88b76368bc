import fs from 'node:fs';
import { zipSync } from 'fflate';
import { validateBytes } from 'gltf-validator';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { mottle, picture, put, report, snapshot, workIn } from '../../support/command';
import { packed, truth } from '../../support/materials';
import { countDifferences, inBox, maskWhere, noise, paint, pixelAt } from '../../support/pictures';

const LOOSE = {
  Color: ['color'],
  NormalGL: ['normal'],
  Displacement: ['height'],
  AO: ['ao'],
  Roughness: ['roughness'],
};

const filesOf = (start, maps) =>
  Object.fromEntries(Object.entries<any>(maps).map(([ending, roles]) => [`${start}${ending}.png`, packed(...roles)]));

async function expectFile(path, ...roles) {
  expect(countDifferences(await picture(path), packed(...roles)), path).toBe(0);
}

const zipOf = (folder, prefix) =>
  zipSync(
    Object.fromEntries(fs.readdirSync(folder).map((name) => [prefix + name, fs.readFileSync(`${folder}/${name}`)])),
  );

describe('reading', () => {
  test.each([
    [
      'packed, with DirectX normals by name',
      { diff: ['color'], nor_dx: ['directx'], arm: ['ao', 'roughness', 'metallic'] },
    ],
    [
      'gloss, and DirectX normals told from heights',
      { COL: ['color'], NRM: ['directx'], DISP: ['height'], GLOSS: ['gloss'] },
    ],
    ['DirectX normals told from their curl', { BC: ['color'], N: ['directx'], R: ['roughness'] }],
    ['OpenGL normals under a plain name', { Albedo: ['color'], Normal: ['normal'], Roughness: ['roughness'] }],
    ['normals under an unknown name', { Albedo: ['color'], '07': ['directx'], Roughness: ['roughness'] }],
    ['a mask map', { BaseMap: ['color'], Normal: ['normal'], MaskMap: ['metallic', 'ao', 'zero', 'gloss'] }],
    ['smoothness in the alpha of metal', { Albedo: ['color'], Bump: ['normal'], Metallic: ['metallic', 'gloss'] }],
    ['smoothness in the alpha of colour', { Albedo: ['color', 'gloss'], Normal: ['normal'] }],
    ['Terrain3D', { alb_ht: ['color', 'height'], nrm_rgh: ['normal', 'roughness'] }],
    ['the same, unnamed', { albedo: ['color', 'height'], normal: ['normal', 'roughness'] }],
  ])('%s gives the same maps', async (_, maps) => {
    await workIn(filesOf('set/rock_', maps));
    await report('convert set -o m.png');
    await expectFile('m.png', 'color');
    await expectFile('m_normal.png', 'normal');
    await expectFile('m_roughness.png', 'roughness');
    if (Object.values(maps).flat().includes('height')) await expectFile('m_height.png', 'height');
  });

  test('heights that have white as low do not turn the normals over, and a cut-out keeps its alpha', async () => {
    const leaf = paint(48, 48, (x, y) => [...truth.color(x, y), x < 24 ? 255 : 0]);
    const depths = paint(48, 48, (x, y) => 255 - truth.height(x, y));
    await workIn({ 'set/albedo.png': leaf, 'set/normal.png': packed('normal'), 'set/depth.png': depths });
    expect((await report('convert set -o m.png')).notices).toEqual([]);
    await expectFile('m_normal.png', 'normal');
    expect(countDifferences(await picture('m.png'), leaf)).toBe(0);
  });

  test('a packed set mixes with a loose one from a zip, and comes back packed too', async () => {
    const arm = { diff: ['color'], nor_dx: ['directx'], arm: ['ao', 'roughness', 'metallic'] };
    await workIn({ ...filesOf('a_', arm), ...filesOf('b/b_', LOOSE) });
    await put('b.zip', zipOf('b', '../../textures/'));
    await report('mix a_diff.png b.zip --materials --ratios 100,0 -o out/m.png');
    for (const role of ['ao', 'roughness', 'metallic']) await expectFile(`out/m_${role}.png`, role);
    await expectFile('out/m_orm.png', 'ao', 'roughness', 'metallic');
    expect(fs.readdirSync('.').sort()).toEqual(['a_arm.png', 'a_diff.png', 'a_nor_dx.png', 'b', 'b.zip', 'out']);
  });

  test('--maps gives each file back in its own convention', async () => {
    const hole = inBox(20, 20, 6, 6);
    await workIn({ ...filesOf('a_', { Color: ['color'], Normal: ['directx'] }), 'hole.png': maskWhere(48, 48, hole) });
    const { outputs } = await report('heal a_Color.png --mask hole.png --maps a_Normal.png -o out/a.png');
    expect(outputs).toHaveLength(2);
    expect(countDifferences(await picture('out/a_Normal.png'), packed('directx'), (x, y) => !hole(x, y))).toBe(0);
  });

  test('what is left out is named, and --role overrules names and content', async () => {
    await workIn({
      ...filesOf('set/a_', { Color: ['color'], Normal: ['directx'], shine: ['gloss'] }),
      'set/a_x.png': noise(9, 9),
    });
    for (const source of ['set', 'set/a_Color.png --materials'])
      expect((await report(`convert ${source}`)).notices.join()).toContain('Left out of a: a_shine.png, a_x.png');
    const roles = '--role a_shine.png=gloss --role a_normal.png=normal --role a_x.png=none';
    expect((await report(`convert set ${roles} -o m.png`)).notices).toEqual([]);
    await expectFile('m_roughness.png', 'roughness');
    await expectFile('m_normal.png', 'directx');
  });

  test('a set has the size of its largest map, or says that it loses detail', async () => {
    await workIn({ 'set/a_color.png': noise(24, 24), 'set/a_height.png': packed('height') });
    expect(await report('convert set -o m.png')).toMatchObject({ width: 48 });
    await expectFile('m_height.png', 'height');
    expect((await report('convert set/a_color.png --materials')).notices.join()).toContain('loses detail');
  });

  test('a project keeps the files as they came, and unpacks again what goes missing', async () => {
    await workIn(filesOf('set/a_', { diff: ['color'], arm: ['ao', 'roughness', 'metallic'] }));
    await report('crop set --region 0,0,48x48 --project P');
    const [input] = JSON.parse(fs.readFileSync('P/project.mottle', 'utf8')).inputs;
    expect(fs.readFileSync(`P/${input.originals[1].file}`)).toEqual(fs.readFileSync('set/a_arm.png'));
    fs.rmSync(`P/${input.maps.ao}`);
    expect((await report('run P --for unreal -o m.png')).steps[0].result).toBe('same');
    await expectFile('m_ORM.png', 'ao', 'roughness', 'metallic');
  });

  test.each([
    ['convert two -o m.png', /several materials: a, b/],
    ['convert photos -o m.png', /not named as the maps.*--role/],
    ['convert cut.zip -o m.png', /cut.zip is damaged/],
    ['convert huge.zip -o m.png', /huge.zip are over the limit/],
    ['convert two/a_Color.png --role gone.png=ao -o m.png', /--role names gone.png/],
    ['convert two/a_Color.png --for unity -o m.jpg', /lossless/],
    ['convert two/a_Color.png --materials --for blender -o two/a.png', /would overwrite an input/],
  ])('%s is refused, and writes nothing', async (words, message) => {
    await workIn({
      ...filesOf('two/a_', LOOSE),
      ...filesOf('two/b_', LOOSE),
      ...filesOf('photos/', { 1: ['ao'], 2: ['ao'] }),
    });
    const zip = Buffer.from(zipSync({ 'a.png': fs.readFileSync('two/a_Color.png') }, { level: 0 }));
    await put('cut.zip', zip.subarray(0, 200));
    // The first entry of the directory claims to unpack to 3 GB.
    zip.writeUInt32LE(3e9, zip.lastIndexOf('PK\x01\x02') + 24);
    await put('huge.zip', zip);
    const before = snapshot();
    expect((await mottle(words)).errors).toMatch(message);
    expect(snapshot()).toEqual(before);
  });
});

describe('export', () => {
  test.each([
    ['unreal', 'Height', { BC: ['color'], N: ['directx'], ORM: ['ao', 'roughness', 'zero'] }],
    ['unity', 'Height', { BaseMap: ['color'], Normal: ['normal'], MaskMap: ['zero', 'ao', 'height', 'gloss'] }],
    ['godot', 'height', { albedo: ['color'], normal: ['normal'], orm: ['ao', 'roughness', 'zero'] }],
    ['blender', 'Displacement', { BaseColor: ['color'], Normal: ['normal'], Roughness: ['roughness'], AO: ['ao'] }],
  ])('--for %s packs and names the maps, which read back as they were', async (engine, heights, files) => {
    await workIn(filesOf('set/a_', LOOSE));
    await sharp(fs.readFileSync('set/a_AO.png')).withIccProfile('srgb').toFile('set/a_AO.png');
    await put('set/a_AO.png', { ...packed('ao', 'ao', 'ao'), profile: (await picture('set/a_AO.png')).profile });
    const { outputs } = await report(`convert set --for ${engine} -o out/m.png`);
    for (const [ending, roles] of Object.entries(files)) await expectFile(`out/m_${ending}.png`, ...roles);
    expect(pixelAt(await picture(`out/m_${heights}.png`), 5, 9)).toEqual([257 * truth.height(5, 9)]);
    expect(outputs.filter((path) => fs.readFileSync(path).includes('iCCP'))).toEqual([]);
    await report('convert out -o back.png');
    for (const role of ['normal', 'ao', 'roughness']) await expectFile(`back_${role}.png`, role);
  });

  test("Godot's material names the files beside it", async () => {
    await workIn(filesOf('set/a_', LOOSE));
    await report('convert set --for godot -o m.png');
    const text = fs.readFileSync('m.tres', 'utf8');
    const [, id] = /^orm_texture = ExtResource\("(\d)"\)$/m.exec(text);
    expect(text).toContain(`path="m_orm.png" id="${id}"`);
  });

  test('float heights are fitted, not clipped', async () => {
    await workIn({ 'set/albedo.png': packed('color'), 'set/height.tif': paint(48, 48, (x) => x - 10, 32) });
    expect((await report('convert set --for unreal -o m.png')).notices.join()).toContain('from -10 to 37');
    expect(pixelAt(await picture('m_Height.png'), 20, 0)).toEqual([Math.round((65535 * 20) / 47)]);
  });

  test.each([
    [{ ...LOOSE, Opacity: ['ao'], Emission: ['color'] }, 4],
    [{ Color: ['color'] }, 1],
  ])("a .glb satisfies Khronos's validator", async (maps, images) => {
    await workIn(filesOf('set/é_', maps));
    await report('crop set --region 0,0,30x20 -o é.glb');
    const { issues, info } = await validateBytes(new Uint8Array(fs.readFileSync('é.glb')));
    expect(issues.messages.filter(({ severity }) => severity < 2)).toEqual([]);
    expect(info.resources.filter(({ image }) => image?.width === 30)).toHaveLength(images);
  });

  test.each(['patch --softness 0 --shadow 0', 'universal --no-smooth'])(
    'weights say where each texture lies: %s',
    async (engine) => {
      const names = [0, 1, 2, 3, 4].map((k) => `${k}.png`);
      await workIn(Object.fromEntries(names.map((name, k) => [name, paint(48, 48, () => 50 * k)])));
      await report(`mix ${names.join(' ')} --weights -o m.png --engine ${engine}`);
      const [mixed, ...splats] = await Promise.all(['m.png', 'm_splat_1.png', 'm_splat_2.png'].map(picture));
      for (const k of names.keys()) {
        const wanted = paint(48, 48, (x, y) => (pixelAt(mixed, x, y)[0] === 50 * k ? 255 : 0));
        expect(countDifferences(await picture(`m_weight_${k + 1}.png`), wanted)).toBe(0);
        expect(
          countDifferences(
            paint(48, 48, (x, y) => pixelAt(splats[k >> 2], x, y)[k % 4]),
            wanted,
          ),
        ).toBe(0);
      }
    },
  );
});
