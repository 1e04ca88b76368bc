// Heal by multi-scale PatchMatch (Wexler et al. 2007, Barnes et al. 2009, Newson et al. 2017).
// The hole is split into regions (regions.ts). Each gets a pyramid (region-pyramids.ts) and is filled from the coarsest
// level to the finest (fill.ts) by matching and voting in turn (nnf/). The last level gives each pixel one source
// pixel. When that source map is rendered, the seams are corrected in the gradient domain (blending.ts).
import { healSources, type HealTask } from '../heal-task';
import type { Collage } from '../../image/source-map';
import type { Work } from '../../runtime/work';
import { blending } from './blending';
import type { Quality } from './effort';
import { fillHole } from './fill-hole';
import { evenLighting } from './lighting';
import { healWrapped, isNearEdge } from './wrap';

export interface Settings {
  quality: Quality;
  border: 'reflect' | 'wrap';
}

export async function heal(task: HealTask, { quality, border }: Settings, seed: number, work: Work): Promise<Collage> {
  if (border === 'wrap' && isNearEdge(task)) return healWrapped(task, quality, seed, work);
  const { map, regions, uncertainty } = await fillHole(task, quality, seed, work);
  const correctSeams = blending(task, regions, (healed, checkpoint) => {
    for (const region of regions) evenLighting(healed, task, uncertainty, region, checkpoint);
  });
  return { map, sources: healSources(task), correctSeams };
}
