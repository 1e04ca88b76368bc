import type { Item, ProjectDocument, Step } from '#core/project/document';
import { historyHeads, isRemoved, spotUnder } from '#core/project/items';

export interface Row {
  item: Item;
  /** The number of spots that the row stands for, of which `item` is the last. */
  spots?: number;
  /** Its place in a run that is listed spot by spot. */
  spotNumber?: number;
  isHidden?: boolean;
}

/** A spot's run up to and including it. Removed spots are not counted. */
interface Run {
  firstId: string;
  count: number;
  shownCount: number;
  last?: Step;
}

/**
 * The library's rows: for each picture, its own and then those of its steps. A run of spots is one row, unless
 * `unfolded` has the id of its first spot. The selected item always has a row.
 */
export function listHistories(document: ProjectDocument, unfolded: ReadonlySet<string>, selectedId?: string): Row[][] {
  const runs = new Map<Step | undefined, Run>();
  const covered = new Set<Step | undefined>();
  for (const step of document.steps.filter(({ spot }) => spot)) {
    const before = runs.get(spotUnder(document, step)) ?? { firstId: step.id, count: 0, shownCount: 0 };
    if (isRemoved(step)) runs.set(step, before);
    else {
      covered.add(before.last);
      const shownCount = before.shownCount + Number(!step.hidden);
      runs.set(step, { firstId: before.firstId, count: before.count + 1, shownCount, last: step });
    }
  }

  function rowOf(item: Step): Row | undefined {
    const run = runs.get(item);
    const isHidden = item.hidden !== undefined;
    if (!run) return { item, isHidden };
    if (unfolded.has(run.firstId)) return { item, isHidden, spotNumber: run.count };
    if (!covered.has(item)) return { item, isHidden: run.shownCount === 0, spots: run.count };
    return item.id === selectedId ? { item, isHidden, spotNumber: run.count } : undefined;
  }

  const heads = historyHeads(document);
  const histories = new Map<string | undefined, Row[]>(document.inputs.map((item) => [item.id, [{ item }]]));
  for (const step of document.steps) {
    const row = !isRemoved(step) && rowOf(step);
    if (!row) continue;
    const history = histories.get(heads.get(step.id));
    if (history) history.push(row);
    else histories.set(step.id, [row]);
  }
  return [...histories.values()];
}
