import { transformOf, type From } from '../../image/copy-from';
import type { Placement } from './placement';
import { snap, type SnapTask } from './snap/snap';

/** `repeats` lets a source in the hole step on. A mirrored copy would only step back, and another picture has no hole. */
export function placeCopy(task: SnapTask, from: From, repeats: boolean, checkpoint: () => void): Placement {
  const hole = repeats && !from.mirror && !task.source ? task.hole : undefined;
  const given = { transform: transformOf(task.bounds, from), hole };
  return from.snaps ? snap(task, given, checkpoint) : given;
}
