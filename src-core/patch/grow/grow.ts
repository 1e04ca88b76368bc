import type { Size } from '../../image/box';
import type { Picture } from '../../image/picture';
import { Arena } from '../../image/seams/arena';
import { seamCorrection } from '../../image/seams/correction';
import type { Collage } from '../../image/source-map';
import { stage, type Work } from '../../work/work';
import { buildAtlas } from './atlas';
import { describe } from './features';
import { createQuilt, type Wrap } from './quilt';
import { record } from './quilt-record.kernel';
import { sew } from './sew';
import { coveringSites, OVERLAP } from './sites';
import { T } from './tuning';

export interface GrowOptions {
  size: Size;
  wrap: Wrap;
  seed: number;
}

/** Grows the samples into one texture. The collage's sources may be resized copies of them, so render from those. */
export async function growPatches(samples: Picture[], options: GrowOptions, work: Work): Promise<Collage> {
  const { size, seed } = options;
  const side = Math.min(...samples.map(({ width, height }) => Math.sqrt(width * height)));
  const shrink = Math.ceil(side / 1024);
  const features = describe(samples, shrink, work.checkpoint);
  const [width, height] = [Math.ceil(size.width / shrink), Math.ceil(size.height / shrink)];
  const wrap = { x: options.wrap.x && width >= 4, y: options.wrap.y && height >= 4 };
  const narrowest = Math.min(...features.flatMap(({ width, height }) => [width, height]));
  const pitch = Math.max(1, Math.ceil(Math.min((T.piece * side) / shrink, 0.5 * narrowest)));
  const arena = new Arena();
  try {
    const plan = { turns: [0], step: Math.ceil(pitch / 22), overhang: pitch * (0.25 + OVERLAP / 2), hidden: [] };
    const atlas = buildAtlas(arena, features, plan, work.checkpoint);
    const quilt = createQuilt(arena, { width, height, atlas, wrap, seed, pitch, beats: {} });
    quilt.canvas.fill(0);
    await sew(arena, quilt, coveringSites(quilt), stage(work, 0.05, 0.95));
    const map = await record(quilt, shrink, samples, size, work);
    const correctSeams = seamCorrection({ guides: samples, reach: Math.max(2, T.reach * pitch * shrink), wrap });
    return { map, sources: samples, correctSeams };
  } finally {
    arena.close();
  }
}
