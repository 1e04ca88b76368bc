import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hashUnit } from '#core/numeric/random';
import { withMaps } from '#core/image/picture';
import { createRaster, paste } from '#core/image/raster';
import { BOTTLE_CAP } from '#core/generators/samples/boardwalk';
import { drawSample } from '#core/generators/samples/index';
import { encodePicture } from '#main/codecs/encode';
import { packagePath } from '#main/locations';
import { countDifferences, inBox, maskWhere } from '../support/pictures';
import { inTemporaryFolder, measureCommand } from './command';

/** A straight stroke of a round brush. */
const stroke = (radius, x0, y0, x1, y1) => (x, y) => {
  const [dx, dy] = [x1 - x0, y1 - y0];
  const along = Math.max(0, Math.min(1, ((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy || 1)));
  return Math.hypot(x - x0 - along * dx, y - y0 - along * dy) <= radius;
};

const STROKES = [
  ['the bottle cap', 'boardwalk', stroke(BOTTLE_CAP.radius, BOTTLE_CAP.x, BOTTLE_CAP.y, BOTTLE_CAP.x, BOTTLE_CAP.y)],
  ['a broad stroke', 'boardwalk', stroke(55, 780, 400, 940, 460)],
  ['a long scratch', 'boardwalk', stroke(8, 100, 330, 800, 480)],
  ['stones', 'stones', stroke(65, 230, 250, 280, 260)],
  ['bricks', 'bricks', stroke(65, 240, 230, 270, 280)],
  ['moss, at the edge', 'moss', stroke(42, 500, 130, 495, 330)],
] as const;

const GMIC = 'gmic -v -1 photo.png mask.png inpaint_matchpatch[0] [1] k[0] c 0,255 o out.png';

const geometricMean = (values) => Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
const sample = (name) => withMaps(drawSample(name), []);
const save = async (folder, name, raster, format = 'png') =>
  writeFileSync(join(folder, name), (await encodePicture(raster, format as any)).bytes);

function secondsOf([program, ...words], cwd) {
  const start = performance.now();
  const { status, stderr } = spawnSync(program, words, { cwd, encoding: 'utf8' });
  if (status !== 0) throw new Error(`${program} failed: ${stderr}`);
  return (performance.now() - start) / 1000;
}

function mottleSeconds(words, cwd) {
  const command = [process.execPath, packagePath('dist', 'cli.js'), ...words.split(' ')];
  return [0, 1, 2].map(() => secondsOf(command as any, cwd)).sort((a, b) => a - b)[1];
}

function healer(bench, photo, mask, settings = {}) {
  return (seed) => bench.operate('heal.patch', { pictures: { photo: [photo] }, masks: { mask }, seed, ...settings });
}

async function strokes(bench, folder) {
  const hasGmic = !spawnSync('gmic', ['-version']).error;
  const photos = new Map([...new Set(STROKES.map(([, name]) => name))].map((name) => [name, sample(name)]));
  const times = { draft: [], good: [], best: [], command: [], gmic: [] };
  for (const [label, name, inHole] of STROKES) {
    const photo = photos.get(name);
    const mask = maskWhere(photo.width, photo.height, inHole);
    for (const quality of ['good', 'draft', 'best']) {
      const runs = quality === 'good' ? {} : { runs: 3, warmUps: 0 };
      times[quality].push(await bench.time(healer(bench, photo, mask, { parameters: { quality } }), runs));
    }
    bench.report(label, times.good.at(-1), 's');
    if (!hasGmic) continue;
    await Promise.all([save(folder, 'photo.png', photo), save(folder, 'mask.png', mask)]);
    times.command.push(mottleSeconds('heal photo.png --mask mask.png -o out.png', folder));
    times.gmic.push(secondsOf(GMIC.split(' ') as any, folder));
  }
  const ratio = (a, b) => geometricMean(times[a]) / geometricMean(times[b]);
  bench.report('draft, against good', ratio('draft', 'good'), 'x the time');
  bench.report('best, against good', ratio('best', 'good'), 'x the time');
  if (!hasGmic) return bench.note("Skipped the comparison with G'MIC, as there is no gmic command.");
  bench.report("the warm pool, against G'MIC's command", ratio('gmic', 'good'), 'x as fast', { atLeast: 12 });
  bench.report("the whole command, against G'MIC's", ratio('gmic', 'command'), 'x as fast', { atLeast: 4 });
}

async function largePhoto(bench, folder) {
  const tile = sample('boardwalk');
  const photo = createRaster({ width: 6000, height: 4000 }, tile);
  for (let y = 0; y < 4000; y += tile.height) for (let x = 0; x < 6000; x += tile.width) paste(photo, tile, { x, y });
  const square = (side) => maskWhere(6000, 4000, inBox(2700, 1700, side, side));
  const hole = square(500);

  await Promise.all([save(folder, 'large.png', photo), save(folder, 'hole.png', hole)]);
  const words = 'heal large.png --mask hole.png -o out.png';
  const ratio = mottleSeconds(words, folder) / mottleSeconds('convert large.png -o out.png', folder);
  bench.report('500x500 in 24 megapixels, against reading and writing the PNG', ratio, 'x the time', { atMost: 3 });
  bench.report('500x500 in 24 megapixels', measureCommand(words, folder).megabytes, 'MB', { atMost: 1024 });

  const time = (mask) => bench.time(healer(bench, photo, mask), { runs: 3, warmUps: 1 });
  const [small, medium, large] = [await time(square(158)), await time(hole), await time(square(1580))];
  bench.report('500x500, against a tenth of the area', medium / small, 'x the time', { atMost: 11 });
  bench.report('1580x1580, against a tenth of the area', large / medium, 'x the time', { atMost: 11 });
  const [first, second] = [inBox(20, 20, 40, 40), inBox(5900, 3900, 40, 40)];
  bench.report(
    'two 40x40 holes in opposite corners',
    await time(maskWhere(6000, 4000, (x, y) => first(x, y) || second(x, y))),
    's',
  );

  const recipe = {
    operation: 'heal.patch',
    pictures: { photo: [photo] },
    masks: { mask: hole },
    parameters: {},
    seed: 1,
  };
  const [pool, firsts, wholes] = [await bench.pool(), [], []];
  for (let run = 0; run < 5; run++) {
    const [start, frames] = [performance.now(), []];
    await pool.run('operate', recipe, { onPreview: () => frames.push(performance.now() - start) });
    firsts.push(frames[0] ?? Infinity);
    wholes.push(performance.now() - start);
  }
  bench.report('first preview of 500x500 in 24 megapixels', bench.median(firsts), 'ms');
  bench.report('that, against the whole heal', bench.median(firsts) / bench.median(wholes), 'of the time', {
    atMost: 0.3,
  });

  const pictures = [];
  for (const threads of [1, 2, 8]) pictures.push((await healer(bench, photo, hole, { threads })(1)).picture);
  const changed = countDifferences(pictures[0], pictures[1]) + countDifferences(pictures[0], pictures[2]);
  bench.report('pixels that differ between 1, 2 and 8 threads', changed, '', { atMost: 0 });
}

async function scattered(bench) {
  const photo = sample('boardwalk');
  const holes = {
    '150 specks of dust': (x, y) => x % 80 < 6 && y % 80 < 6,
    '99% of a megapixel missing': (x, y) => hashUnit(4, x, y) < 0.99,
    'all but one pixel of a megapixel missing': (x, y) => x !== 600 || y !== 400,
  };
  for (const [label, inHole] of Object.entries(holes)) {
    const heal = healer(bench, photo, maskWhere(photo.width, photo.height, inHole));
    bench.report(label, await bench.time(heal, { runs: 1, warmUps: 0 }), 's', { atMost: 5 });
  }
}

export default (bench) =>
  inTemporaryFolder(async (folder) => {
    await strokes(bench, folder);
    await scattered(bench);
    await largePhoto(bench, folder);
  });
