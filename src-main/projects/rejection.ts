import type { Gesture } from '#core/image/gesture-shapes';
import { filledPixelAt } from '#core/image/rejection';
import type { Point } from '#core/numeric/box';
import type { Item, Step } from '#core/project/document';
import { applyEdit, setMask } from '#core/project/edits';
import { canHide } from '#core/project/hiding';
import type { Change } from '#core/project/history';
import { getItem, getStep, isStep } from '#core/project/items';
import type { Project } from './project';
import type { RenderScheduler } from './scheduler';
import { drawnPicture } from './steps';

interface Request {
  /** The heal whose result is in view. */
  step: string;
  /** The id for the new step. */
  id: string;
  gesture: Gesture;
  change: Change;
}

/** Settings that say where the whole hole is copied from, or make the hole. They would undo the repair. */
const NOT_INHERITED = /^(from|extend)/;

/**
 * Adds a step that heals the part of a fill under the gesture again, and may not copy what that part was copied from.
 * Gives false, and changes nothing, unless the gesture began on a fill.
 */
export async function rejectPart(project: Project, scheduler: RenderScheduler, request: Request): Promise<boolean> {
  const { id, gesture, change } = request;
  const { pictures, runner } = project;
  const step = getStep(project.document, request.step);
  const map = await findFill(project, scheduler, step, gesture);
  if (!map) return false;
  const [sourceId] = step.inputs.source ?? [];
  const { width, height } = drawnPicture(project.document, sourceId ?? step.id);
  const at: Point = (!sourceId && step.result?.frame) || { x: 0, y: 0 };
  const avoided = step.masks.avoidMask ? { raster: await pictures.load(step.masks.avoidMask), at } : undefined;
  const job = { map, source: { width, height }, copiesItself: !sourceId, gesture, avoided };
  const { hole, avoid } = await runner.run('findRejected', job);
  // Lines, corners and a sample area are in the photo's pixels, which an extended canvas has moved.
  const isMoved = !canHide(step);
  const inherited = Object.entries(step.parameters).filter(
    ([name, value]) => !NOT_INHERITED.test(name) && !(isMoved && Array.isArray(value)),
  );
  await pictures.holding(async (hold) => {
    const masks = {
      mask: await pictures.add('masks', hole, hold),
      avoidMask: await pictures.add('masks', avoid, hold),
      sampleMask: sourceId || !isMoved ? step.masks.sampleMask : undefined,
    };
    let document = applyEdit(project.document, {
      kind: 'addStep',
      id,
      name: 'Not this',
      operation: step.operation,
      inputs: { ...step.inputs, photo: [step.id] },
      parameters: Object.fromEntries(inherited),
      seed: step.seed,
    });
    for (const [port, file] of Object.entries(masks)) document = setMask(document, id, port, file);
    project.update(document, change);
  });
  return true;
}

/** The source map of the fill under the gesture. Earlier repairs of the same fill lie between it and `step`. */
async function findFill({ document }: Project, scheduler: RenderScheduler, step: Step, gesture: Gesture) {
  for (
    let item: Item = step;
    isStep(item) && item.operation === step.operation;
    item = getItem(document, item.inputs.photo[0])
  ) {
    const map = (await scheduler.originsOf(item.id))?.map;
    if (map && filledPixelAt(map, gesture) !== undefined) return map;
    if (!item.masks.avoidMask || !canHide(item)) break;
  }
  return undefined;
}
