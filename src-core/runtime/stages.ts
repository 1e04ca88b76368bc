// Drawing within a frame. A drawing is a list of stages that keep their results, so only the outdated ones cost time.

/** `cost` is about its milliseconds on one slow core. It is reckoned and not measured, so that a drawing is repeatable. */
export interface Task {
  cost: number;
  run(): void;
}

/** Remembers what some memory was last made from. */
export class Stage {
  private key: string | undefined;

  /** The task that makes it from what `key` names, unless that is what it holds. */
  due(key: string, cost: number, make: () => void): Task[] {
    if (key === this.key) return [];
    const run = () => {
      this.key = undefined;
      make();
      this.key = key;
    };
    return [{ cost, run }];
  }
}

/** Of the 50 ms in which a control should show its effect, the browser needs the rest. */
const BUDGET_MS = 16;
/** What leaves the browser the rest of one frame. */
const FRAME_BUDGET_MS = 6;

/**
 * Runs the tasks of the first of some ever quicker ways that is quick enough, or else of the last, and gives that way.
 * Where the first is `oversampled`, the screen would show little more of it than of the next, so it must fit a frame.
 */
export function runWithinBudget<Way>(ways: Way[], tasksOf: (way: Way) => Task[], oversampled = false): Way {
  for (const way of ways) {
    const tasks = tasksOf(way);
    const budget = way === ways.at(-1) ? Infinity : oversampled && way === ways[0] ? FRAME_BUDGET_MS : BUDGET_MS;
    if (tasks.reduce((sum, { cost }) => sum + cost, 0) > budget) continue;
    for (const task of tasks) task.run();
    return way;
  }
  throw new Error('There is no way to draw.');
}
