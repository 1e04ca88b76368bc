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
