// Draws the pictures of docs/patch-engine.md: npx tsx scripts/pictures/heal.ts
import fs from 'node:fs/promises';
import type { Box } from '#core/numeric/box';
import { createMask, type Mask } from '#core/image/mask';
import { editMask } from '#core/image/mask-edits';
import { withMaps } from '#core/image/picture';
import { copyRaster, createRaster, crop, paste, type Raster } from '#core/image/raster';
import { render } from '#core/image/render';
import { healPatch } from '#core/operations/heal/patch';
import { rectifyCorners } from '#core/operations/rectify/corners';
import { BOTTLE_CAP } from '#core/generators/samples/boardwalk';
import { drawSample, type SampleName } from '#core/generators/samples/index';
import { quietWork } from '#core/runtime/work';
import { encodePicture } from '#main/codecs/encode';

const GAP = 8;

/** A brush's radius, then the x and y of each point that it passes. */
type Stroke = number[];

const sample = (name: SampleName) => withMaps(drawSample(name), []);

function painted(photo: Raster, strokes: Stroke[]): Mask {
  return strokes.reduce((mask, [radius, ...path]) => {
    const points = path.flatMap((x, k) => (k % 2 ? [] : [{ x, y: path[k + 1], radius }]));
    return editMask(mask, { kind: 'stroke', erase: false, points }).mask;
  }, createMask(photo));
}

function outlined(photo: Raster, { samples, width }: Mask): Raster {
  const copy = copyRaster(photo);
  for (let i = 2 * width; i < samples.length - 2 * width; i++) {
    const onRim = !samples[i] && [-2, 2, -2 * width, 2 * width].some((step) => samples[i + step]);
    if (onRim) copy.samples.fill(255, 3 * i, 3 * i + 3);
  }
  return copy;
}

async function healed(photo: Raster, mask: Mask | undefined, settings = {}): Promise<Raster> {
  const inputs = { photo, mask, source: undefined, sampleMask: undefined };
  const { drawing } = await healPatch.run(inputs, healPatch.parameters.parse(settings), { seed: 1, work: quietWork });
  return render(drawing, quietWork);
}

/** The picture as seen from one side: straightening a trapezoid of it makes the rest recede. */
async function receding(picture: Raster): Promise<Raster> {
  const { width, height } = picture;
  const corners = [
    { x: 0, y: height / 4 },
    { x: width, y: 0 },
    { x: width, y: height },
    { x: 0, y: (3 * height) / 4 },
  ];
  const parameters = rectifyCorners.parameters.parse({ corners, size: { width: 480, height: 400 } });
  const { drawing } = await rectifyCorners.run({ picture }, parameters, { seed: 1, work: quietWork });
  return render(drawing, quietWork);
}

async function save(name: string, panels: Raster[]): Promise<void> {
  const width = panels.reduce((sum, panel) => sum + panel.width + GAP, -GAP);
  const row = createRaster({ width, height: panels[0].height }, panels[0]);
  row.samples.fill(255);
  panels.reduce((x, panel) => (paste(row, panel, { x, y: 0 }), x + panel.width + GAP), 0);
  const { bytes } = await encodePicture(row, 'webp', { quality: 80 });
  await fs.writeFile(new URL(`../../docs/pictures/heal-${name}.webp`, import.meta.url), bytes);
}

async function compare(
  name: string,
  photo: Raster,
  strokes: Stroke[],
  view: Box,
  variants: object[] = [{}],
): Promise<void> {
  const mask = painted(photo, strokes);
  const panels = [outlined(photo, mask)];
  for (const settings of variants) panels.push(await healed(photo, mask, settings));
  await save(
    name,
    panels.map((panel) => crop(panel, view)),
  );
}

const [boardwalk, stones, bricks] = [sample('boardwalk'), sample('stones'), sample('bricks')];
const litter = [
  [BOTTLE_CAP.radius, BOTTLE_CAP.x, BOTTLE_CAP.y],
  [44, 180, 228, 250, 222, 300, 226],
  [16, 150, 206, 160, 228],
  [12, 300, 206, 345, 201],
  [72, 375, 620, 410, 600],
  [40, 420, 580, 462, 545],
  [16, 330, 660, 298, 694],
];
await compare('boardwalk', boardwalk, litter, { x: 110, y: 130, width: 640, height: 600 });
await compare(
  'qualities',
  bricks,
  [[80, 230, 236, 280, 276]],
  { x: 106, y: 106, width: 300, height: 300 },
  ['draft', 'good', 'best'].map((quality) => ({ quality })),
);
const plane = [
  { x: 0, y: 0 },
  { x: 480, y: 100 },
  { x: 480, y: 300 },
  { x: 0, y: 400 },
];
await compare(
  'perspective',
  await receding(bricks),
  [[52, 270, 100, 300, 130]],
  { x: 130, y: 0, width: 310, height: 260 },
  [{}, { plane }],
);
await compare('stones', stones, [[85, 256, 256]], { x: 86, y: 86, width: 340, height: 340 });
await compare('grazed', boardwalk, [[58, 190, 215, 305, 218]], { x: 80, y: 110, width: 340, height: 210 });
await compare('corner', boardwalk, [[70, 880, 440]], { x: 710, y: 270, width: 340, height: 340 });
await compare('clipped', boardwalk, [[50, 680, 200, 690, 300]], { x: 480, y: 90, width: 340, height: 340 });
const part = crop(bricks, { x: 0, y: 0, width: 340, height: 340 });
await save('extended', [part, await healed(part, undefined, { extend: { left: 0, top: 0, right: 220, bottom: 0 } })]);
