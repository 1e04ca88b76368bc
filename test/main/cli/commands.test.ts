import fs from 'node:fs';
import { beforeEach, describe, expect, test } from 'vitest';
import { OPERATIONS } from '#core/operations/list';
import { engineOf, taskOf } from '#core/operations/operation';
import { describeParameters } from '#core/operations/parameters';
import { flagOf } from '#main/cli/flags';
import { EXAMPLES } from '#main/cli/help';
import { mottle, picture, put, report, snapshot, workIn } from '../../support/command';
import { countDifferences, inBox, maskWhere, noise, paint, pixelAt } from '../../support/pictures';

const inHole = inBox(20, 24, 12, 10);
const outside = (x, y) => !inHole(x, y);
const [photo, hole] = [noise(64, 64), maskWhere(64, 64, inHole)];
const tinted = (channel) =>
  paint(64, 64, (x, y) => [0, 1, 2].map((c) => (c === channel ? 200 : 0) + (pixelAt(photo, x, y)[c] >> 3)));

beforeEach(async () => {
  await workIn({
    'photo.png': photo,
    'photo.jpg': photo,
    'hole.png': hole,
    'stone.png': tinted(0),
    'moss.png': tinted(1),
    'bricks_color.png': photo,
    'bricks_normal.png': paint(64, 64, () => [128, 128, 255]),
    'bricks_height.png': paint(64, 64, (x, y) => pixelAt(photo, x, y)[0]),
    'scans/a.png': photo,
  });
});

describe('help', () => {
  test.each(Object.keys(EXAMPLES))('the examples of %s run', async (command) => {
    await report('heal photo.png --mask hole.png --project Wall');
    const { out } = await mottle([command, '--help']);
    for (const words of EXAMPLES[command]) {
      expect(out).toContain(`mottle ${command} ${words}`);
      expect(await mottle(`${command} ${words}`)).toMatchObject({ code: 0 });
    }
  });

  test.each(OPERATIONS)('every parameter of $id has a flag, unless it declares that it has none', async (operation) => {
    const { out } = await mottle([taskOf(operation.id), '--help']);
    for (const { name, noFlag } of describeParameters(operation))
      expect([name, out.includes(`  ${flagOf(name)} `)]).toEqual([name, !noFlag]);
  });
});

test.each([
  ['heal photo.png --maks hole.png -o a.png', 2, /Did you mean .*--mask/],
  ['--brwser', 2, 'Did you mean --browser?'],
  ['heal', 2, "missing required argument 'photo'"],
  ['heal photo.png --mask hole.png', 2, 'with -o FILE or --project FOLDER'],
  ['heal photo.png --mask hole.png -o a.xyz', 2, 'Use one of .png'],
  ['heal photo.png --mask hole.png -o hole.png', 2, 'would overwrite an input'],
  ['heal photo.png --mask hole.png -o photo.png/a.png', 1, 'a part of its path is a file'],
  ['heal photo.png --mask hole.png -o a.png --seed -1', 2, /--seed.*whole number from 0/],
  ['heal photo.png --mask hole.png -o a.png --seed 0x10', 2, '--seed'],
  ['heal photo.png --mask hole.png -o a.png --engine magic', 2, /--engine.*patch, voter/],
  ['heal photo.png --mask hole.png -o a.png --radius 3', 2, 'add --engine voter'],
  ['heal photo.png --mask hole.png -o a.png --engine voter --radius 999', 2, '--radius takes at most 64, not 999'],
  ['heal photo.png --mask hole.png -o a.jpg --fill-only', 2, 'needs transparency'],
  ['heal photo.png --mask hole.png --project scans', 1, 'already has files in it'],
  ['heal photo.png --invert-mask -o a.png', 2, '--invert-mask needs --mask'],
  ['heal photo.png -o a.png', 1, 'nothing to heal'],
  ['heal lost.png --mask hole.png -o a.png --project New', 1, 'Cannot read lost.png: it does not exist'],
  ['heal bricks_color.png --mask hole.png --maps bricks_normal.png -o a.png', 2, 'would overwrite an input'],
  ['mix stone.png -o a.png', 2, 'mix takes 2 to 8 textures, not 1'],
  ['mix stone.png moss.png --ratios 0,0 -o a.png', 2, '--ratios are all 0'],
  ['mix stone.png moss.png --ratios 1,2,3 -o a.png', 2, 'for each of the 2 textures, not 3'],
  ['mix stone.png moss.png --ratios -1,2 -o a.png', 2, '--ratios takes at least 0'],
  ['grow moss.png --size 10x -o a.png', 2, 'such as 1024x768'],
  ['grow moss.png --size 8193x8 -o a.png', 2, '--size takes at most 8192'],
  ['grow moss.png --tile sideways -o a.png', 2, 'horizontal'],
  ['grow -o a.png', 2, /samples/],
  ['sweep stone.png moss.png -o a.png', 2, 'a folder for the frames'],
  ['sweep stone.png moss.png --step 50 -o a.mp4', 2, 'a folder for the frames'],
  ['heal scans --mask hole.png -o a.pdf', 2, 'give -o a folder too'],
  ['straighten photo.png -o a.png', 2, 'Did you mean rectify?'],
  ['grow moss.png --engine Grain -o a.png', 2, 'Did you mean spectral?'],
  ['fractal leopard -o a.png', 2, 'Use mottle graph.'],
  ['learn scans -o a.rule', 1, 'it is a folder'],
  ['run scans', 1, 'There is no project at'],
])('%s exits with %i, says why and writes nothing', async (words, expected, message) => {
  const before = snapshot();
  const { code, out, errors } = await mottle(words);
  expect([code, out]).toEqual([expected, '']);
  expect(errors).toMatch(message);
  expect(errors).toMatch(/^mottle: /);
  expect(errors).not.toMatch(/^\s+at /m);
  expect(snapshot()).toEqual(before);
});

describe.each(OPERATIONS.filter(({ id }) => taskOf(id) === 'heal').map(({ id }) => engineOf(id)))(
  'heal with %s',
  (engine) => {
    const heal = (words) => mottle(`heal ${words} --engine ${engine}`);

    test('is silent, writes only -o, and changes only the hole', async () => {
      const before = Object.keys(snapshot());
      expect(await heal('photo.png --mask hole.png -o out/a.png')).toEqual({ code: 0, out: '', errors: '' });
      expect(Object.keys(snapshot())).toEqual([...before, 'out/a.png'].sort());
      expect(countDifferences(await picture('out/a.png'), photo, outside)).toBe(0);
      expect(countDifferences(await picture('out/a.png'), photo, inHole)).toBeGreaterThan(100);
    });

    test('takes a hole as white on black, as its inverse, or as paint on transparency', async () => {
      await put('inverse.png', maskWhere(64, 64, outside));
      await put(
        'paint.png',
        paint(64, 64, (x, y) => (inHole(x, y) ? [0, 0, 90, 200] : [255, 255, 255, 0])),
      );
      await heal('photo.png --mask hole.png -o a.png');
      await heal('photo.png --mask inverse.png --invert-mask -o b.png');
      await heal('photo.png --mask paint.png -o c.png');
      for (const other of ['b.png', 'c.png'])
        expect(countDifferences(await picture(other), await picture('a.png'))).toBe(0);
    });

    test('scales a mask of the same shape with a notice, and refuses another by both sizes', async () => {
      await put('half.png', maskWhere(32, 32, inBox(10, 12, 6, 5)));
      await put('short.png', maskWhere(64, 63, inHole));
      const [half, short] = [
        await heal('photo.png --mask half.png -o a.png'),
        await heal('photo.png --mask short.png -o b.png'),
      ];
      expect([half.code, half.errors]).toEqual([0, expect.stringMatching(/half.png was scaled from 32.32 to 64.64/)]);
      expect(countDifferences(await picture('a.png'), photo, outside)).toBe(0);
      expect([short.code, short.errors]).toEqual([
        1,
        expect.stringMatching(/short.png is 64.63, but the picture is 64.64/),
      ]);
    });

    test.each([
      [false, 'The mask is empty'],
      [true, 'covers the whole photo'],
    ])('refuses a mask that is %s everywhere', async (marked, message) => {
      await put(
        'flat.png',
        maskWhere(64, 64, () => marked),
      );
      expect(await heal('photo.png --mask flat.png -o a.png')).toMatchObject({
        code: 1,
        errors: expect.stringContaining(message),
      });
    });

    test('gives the same pixels whatever was painted in the hole', async () => {
      await put(
        'magenta.png',
        paint(64, 64, (x, y) => (inHole(x, y) ? [255, 0, 255] : pixelAt(photo, x, y))),
      );
      await heal('photo.png --mask hole.png -o a.png');
      await heal('magenta.png --mask hole.png -o b.png');
      expect(countDifferences(await picture('a.png'), await picture('b.png'))).toBe(0);
    });

    test('keeps lossless WebP exact, and reads a JPEG that is named .png', async () => {
      await put('photo.webp', photo);
      fs.copyFileSync('photo.jpg', 'really-jpeg.png');
      await heal('photo.webp --mask hole.png -o a.webp');
      await heal('really-jpeg.png --mask hole.png -o b.png');
      expect(countDifferences(await picture('a.webp'), photo, outside)).toBe(0);
      expect(countDifferences(await picture('b.png'), await picture('photo.jpg'), outside)).toBe(0);
    });
  },
);

test('a JPEG cut in half is refused by name and cause', async () => {
  await put('cut.jpg', fs.readFileSync('photo.jpg').subarray(0, fs.statSync('photo.jpg').size >> 1));
  const { code, errors } = await mottle('heal cut.jpg --mask hole.png -o a.png');
  expect([code, errors]).toEqual([
    1,
    expect.stringMatching(/cut.jpg is a damaged or incomplete JPEG file: it ends too early/),
  ]);
});

test('--json gives one report, with the shares that the pixels have', async () => {
  const mixed = await report('mix stone.png moss.png --ratios 7,3 --size 96x80 --seed 5 -o a.png');
  expect(mixed).toMatchObject({ seed: 5, width: 96, height: 80, outputs: ['a.png'], notices: [] });
  const { samples } = await picture('a.png');
  const red = samples.filter((value, i) => i % 3 === 0 && value > samples[i + 1]).length;
  expect(Math.abs(mixed.shares[0] - 70)).toBeLessThan(0.5);
  expect(Math.abs((100 * red) / (96 * 80) - 70)).toBeLessThan(2);
});

test('--tile may stand before a file', async () => {
  expect((await report('grow --tile moss.png')).parameters.tile).toBe('both');
  expect((await report('grow --tile vertical moss.png')).parameters.tile).toBe('vertical');
});

test('a sweep goes from all of one texture to all of the other', async () => {
  const { outputs } = await report('sweep stone.png moss.png --step 40 -o frames');
  expect(fs.readdirSync('frames')).toEqual(['frame-000.png', 'frame-001.png', 'frame-002.png', 'frame-003.png']);
  const greenShare = async (path) => {
    const { samples } = await picture(path);
    return Math.round((10 * samples.filter((value, i) => i % 3 === 1 && value > samples[i - 1]).length) / 64 ** 2);
  };
  expect(await Promise.all(outputs.map(greenShare))).toEqual([0, 4, 8, 10]);
});

test.each(['take.v2/', 'take-1.5'])('the frames of a sweep can go into %s', async (folder) => {
  await report(`sweep stone.png moss.png --step 100 -o ${folder}`);
  expect(fs.readdirSync(folder)).toHaveLength(2);
});

describe('materials', () => {
  test('that are named map by map get a notice, and are one texture with --materials', async () => {
    const words = 'mix bricks_color.png bricks_height.png bricks_normal.png moss.png -o a.png';
    const [apart, together] = [await report(words), await report(`${words} --materials`)];
    expect([apart.shares.length, together.shares.length]).toEqual([4, 2]);
    expect(apart.notices.join()).toMatch(
      /bricks_height.png, bricks_normal.png along with bricks_color.png.*--materials/,
    );
    expect(together.notices.join()).not.toContain('--materials');
  });

  test.each([
    ['heal bricks_color.png --mask hole.png --maps bricks_height.png', 'out/bricks_height.png'],
    ['grow bricks_color.png --size 80x70 --maps bricks_color.png bricks_height.png', 'out/bricks_height.png'],
    ['heal bricks_color.png --mask hole.png --materials', 'out/wall_height.png'],
  ])('%s writes %s, which still equals the red channel', async (words, path) => {
    const { outputs } = await report(`${words} -o out/wall.png`);
    expect(outputs).toHaveLength(words.includes('--materials') ? 3 : 2);
    const [colour, height] = [await picture('out/wall.png'), await picture(path)];
    expect(
      countDifferences(
        height,
        paint(colour.width, colour.height, (x, y) => pixelAt(colour, x, y)[0]),
      ),
    ).toBe(0);
  });

  test('are found by their endings in any letter case', async () => {
    for (const name of ['Old Wall-ALBEDO', 'old wall_Nor_GL', 'OLD WALL Roughness', 'older wall_height'])
      await put(`${name}.png`, photo);
    const { outputs } = await report(['grow', 'Old Wall-ALBEDO.png', '--materials', '-o', 'a.png']);
    expect(outputs).toEqual(['a.png', 'a_roughness.png', 'a_normal.png']);
  });
});

describe('a folder of photos', () => {
  test('is healed past a bad file, which makes the exit code 1', async () => {
    await put('scans/b.png', 'not a picture');
    await put('scans/c.tif', photo);
    await put('scans/notes.txt', 'no photo');
    const { code, out, errors } = await mottle('heal scans --mask hole.png -o clean --json');
    expect([code, errors]).toEqual([1, expect.stringMatching(/skipped scans.b.png.*\nHealed 2 of 3 photos/)]);
    expect(JSON.parse(out)).toMatchObject({ results: { length: 2 }, failures: { length: 1 } });
    expect(fs.readdirSync('clean')).toEqual(['a.png', 'c.tif']);
    expect(countDifferences(await picture('clean/a.png'), await picture('clean/c.tif'))).toBe(0);
  });

  test('is never written over, and two photos never get one name', async () => {
    await put('scans/A.jpg', photo);
    expect((await mottle('heal scans --mask hole.png -o scans')).code).toBe(2);
    await report('heal scans --mask hole.png -o clean --format png');
    expect(fs.readdirSync('clean')).toEqual(['A.jpg.png', 'a.png']);
  });

  test('has a progress bar on a terminal', async ({ onTestFinished }) => {
    const { isTTY } = process.stderr;
    onTestFinished(() => void (process.stderr.isTTY = isTTY));
    process.stderr.isTTY = true;
    await put('scans/b.png', photo);
    expect((await mottle('heal scans --mask hole.png -o clean')).errors).toMatch(/█{15}░{15} 50% 2\/2 b.png/);
  });
});

test('names in any script, with spaces and punctuation, work throughout', async () => {
  const [name, project] = ["стена 壁 جدار 🧱 (1) #2 50% & 'é' [a].png", 'Сад 庭 #1 100%'];
  await put(name, photo);
  await report(['heal', name, '--mask', 'hole.png', '--project', project, '-o', `выход 出/${name}`]);
  await report(['run', project, '-o', 'again.png']);
  expect(countDifferences(await picture('again.png'), await picture(`выход 出/${name}`))).toBe(0);
});

test('a stroke given in pixels is answered with its units', async () => {
  const { code, errors } = await mottle('mix a.png b.png --strokes 1,4,10,10 --json');
  expect([code, errors]).toEqual([2, expect.stringContaining('not pixels but fractions')]);
});
