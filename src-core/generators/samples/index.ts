// The sample pictures, drawn procedurally so that none has to be shipped. Each builds a height field with unlit colours
// (surface.ts) from noise and scattered objects, and bake.ts lights it and derives its maps.
import type { Picture } from '../../image/picture';
import { quietWork, type Work } from '../../runtime/work';
import { bakePhoto, bakeMaterial, type Lighting } from './bake';
import { buildBoardwalk } from './boardwalk';
import { layBricks } from './bricks';
import { growMoss } from './moss';
import { laySand } from './sand';
import { layStones } from './stones';
import { Surface } from './surface';

export const SAMPLE_NAMES = ['boardwalk', 'stones', 'moss', 'bricks', 'sand'] as const;

export type SampleName = (typeof SAMPLE_NAMES)[number];

const MATERIAL = { size: { width: 512, height: 512 }, bake: bakeMaterial };
const PHOTO = { size: { width: 1200, height: 800 }, bake: bakePhoto };

const SAMPLES: Record<SampleName, typeof MATERIAL & Lighting & { build(surface: Surface): void }> = {
  boardwalk: { ...PHOTO, build: buildBoardwalk, sun: 0.68, occlusion: 0.7 },
  stones: { ...MATERIAL, build: layStones, sun: 0.55, occlusion: 0.8 },
  moss: { ...MATERIAL, build: growMoss, sun: 0.4, occlusion: 1 },
  bricks: { ...MATERIAL, build: layBricks, sun: 0.5, occlusion: 0.9 },
  sand: { ...MATERIAL, build: laySand, sun: 0.6, occlusion: 0.6 },
};

/** The boardwalk is a photo to heal. The others are materials that tile, with height and normal maps. */
export function drawSample(name: SampleName, work: Work = quietWork): Picture {
  const { size, build, bake, ...lighting } = SAMPLES[name];
  const surface = new Surface(size, 1, work);
  build(surface);
  return bake(surface, lighting);
}
