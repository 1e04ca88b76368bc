// Heal by multi-scale PatchMatch (Wexler et al. 2007, Barnes et al. 2009, Newson et al. 2017), after the geometry.
// The hole is split into regions (regions.ts), and each gets a pyramid (region-pyramids.ts). The rim says what each part
// may hold (priors/). Repeats and curves that run through the hole are filled first, with warped patches (structure/).
// The rest is filled from the coarsest level to the finest (fill.ts) by matching and voting in turn (nnf/). Half way,
// large pieces replace what they can improve (montage/). The last level gives each pixel one source pixel. When that
// source map is rendered, the seams are corrected in the gradient domain (blending.ts).
import type { Collage, SeamCorrection } from '../../image/source-map';
import type { Point } from '../../numeric/box';
import type { Work } from '../../runtime/work';
import { healSources, wrapOfBorder, type HealBorder, type HealTask } from '../heal-task';
import { blending } from './blending';
import type { Quality } from './effort';
import { effectiveWhite } from './exposure';
import { fillHole } from './fill-hole';
import { sourceBoxOf, type Findings } from './findings';
import { fringeWidth, restoreOutside, withWiderHole } from './fringe';
import { evenLighting } from './lighting';
import { blendingFrom, fillFrom, type From } from './steering/from';
import { fillAlongLines } from './steering/lines';
import { fillOnPlane } from './steering/plane';
import { healWrapped, isNearJoin } from './wrap';

/** Positions are in the task's photo, where the centre of the first pixel is at (0.5, 0.5). */
export interface Settings {
  quality: Quality;
  border: HealBorder;
  /** The place to copy. It overrules `lines` and `plane`. */
  from?: From;
  /** Edges to carry through the hole, each straight from point to point. They replace those that would be found. */
  lines?: Point[][];
  /** The corners of a rectangle on the surface, in order around it. It is ignored with another picture as the source. */
  plane?: Point[];
}

export interface Healed {
  collage: Collage;
  findings: Findings;
  /** How many pixels of a soft edge the mask leaves behind, all around it. */
  fringe: number;
}

export async function heal(given: HealTask, settings: Settings, seed: number, work: Work): Promise<Healed> {
  const fringe = fringeWidth(given, effectiveWhite(given));
  const task = fringe > 0 ? withWiderHole(given, fringe) : given;
  const { collage, findings } = await healAsMasked(task, settings, seed, work);
  findings.sourceBox = sourceBoxOf(collage.map, (task.source ?? task.photo).width);
  if (task === given) return { collage, findings, fringe };
  const correctSeams: SeamCorrection = async (gathered, sources, map, ...rest) => {
    await collage.correctSeams?.(gathered, sources, map, ...rest);
    restoreOutside(gathered, sources[0], map, given.hole);
  };
  return { collage: { ...collage, correctSeams }, findings, fringe };
}

async function healAsMasked(
  task: HealTask,
  { quality, border, from, lines, plane }: Settings,
  seed: number,
  work: Work,
): Promise<Omit<Healed, 'fringe'>> {
  const options = { quality, seed, lines };
  const isSteered = from !== undefined || plane !== undefined;
  const joined = wrapOfBorder(border);
  const isAtJoin = isNearJoin(task, joined);
  if (isAtJoin && !isSteered) {
    return { collage: await healWrapped(task, joined, options, work), findings: { lines: [], planes: [] } };
  }
  const { map, regions, uncertainty, findings } = await (from
    ? fillFrom(task, from, options, work)
    : plane && !task.source
      ? fillOnPlane(task, plane, options, work)
      : lines?.length && !task.source
        ? fillAlongLines(task, options, work)
        : fillHole(task, options, work));
  const evenLight = (healed: Parameters<SeamCorrection>[0], checkpoint: () => void) => {
    for (const region of regions) evenLighting(healed, task, uncertainty, region, checkpoint);
  };
  const wrap = isAtJoin ? joined : undefined;
  const correctSeams = from && !task.source ? blendingFrom(task, wrap) : blending(task, regions, evenLight, wrap);
  return { collage: { map, sources: healSources(task), correctSeams }, findings };
}
