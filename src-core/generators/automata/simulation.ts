// Cellular automata, with Golly's rules, grids and file formats.
//
// The settings are parsed into a rule, a grid and a pattern (spec.ts), and the first cells (start.ts) go into a sparse,
// tiled universe (universe.ts). Each step refreshes the ghost cells at the grid's edges, and runs the rule's stepper on
// the tiles that are awake. To draw, each cell gets a shade (shades.ts), and then a shape and a colour (paint.ts).
import { InputError } from '../../runtime/errors';
import { quietWork, type Work } from '../../runtime/work';
import { forEachCellUnder } from './brush';
import { ghostCellUpdater } from './ghost-cells';
import { wrapCell, centred, isOnGrid, MAX_GRID_SIDE } from './grid';
import { Universe, type CellTile, type TileStepper } from './universe';
import { isQuiescent, rangeOf, growsAtLightSpeed } from './rules/rule';
import { specOf, type AutomatonSpec } from './spec';
import type { CellStroke, Settings } from './settings';
import { startOf, type Start } from './start';
import { bitSlicedStepper, outcomesByCount } from './steppers/bit-sliced';
import { blockStepper, largerThanLifeStepper, tableStepper } from './steppers/bytes';
import { stepLine, stepVoterRule } from './steppers/direct';

const CELLS_PER_CHECKPOINT = 4096;

/** A run at one step, as plain data. */
export interface Snapshot {
  step: number;
  /** How many strokes had been given. Any added since must not belong to an earlier step. */
  strokes: number;
  tiles: Pick<CellTile, 'x' | 'y' | 'words' | 'changedAt'>[];
}

/** A running automaton. */
export class Simulation {
  readonly spec: AutomatonSpec;
  readonly universe: Universe;
  readonly notices: string[] = [];
  private readonly start: Start;
  private readonly strokes: CellStroke[];
  private readonly steppers: TileStepper[];
  private readonly updateGhostCells: () => void;
  private placed = 0;

  constructor(
    readonly settings: Settings,
    private readonly seed: number,
    private readonly checkpoint = quietWork.checkpoint,
    from?: Snapshot,
  ) {
    this.spec = specOf(settings);
    const { rule, grid } = this.spec;
    const phases = rule.family === 'life' ? rule.phases : [];
    const countTables =
      rule.family === 'life' && rule.states === 2
        ? phases.flatMap((table) => outcomesByCount(table, rule.neighbourhood) ?? [])
        : [];
    const packed = countTables.length > 0;
    const tracksAges = settings.colourBy !== 'state';
    this.universe = new Universe({
      grid,
      packed,
      range: rangeOf(rule),
      phases: Math.max(1, phases.length),
      tracksAges,
    });
    this.steppers = this.createSteppers(countTables);
    this.start = startOf(this.spec, settings, seed);
    this.strokes = settings.strokes ?? [];
    if (from) this.restore(from);
    else this.placeStart();
    this.updateGhostCells = ghostCellUpdater(this.universe, rule.family === 'table' ? rule.outside : 0);
    this.paint(this.strokes.slice(from?.strokes));
  }

  /** As an RLE file counts them. */
  get generation(): number {
    return (this.spec.pattern?.generation ?? 0) + this.universe.step;
  }

  runTo(target: number, work: Work = quietWork): this {
    const { universe } = this;
    const first = universe.step;
    this.checkGrowthLimit(target);
    const painted = new Set(this.strokes.map(({ step }) => step));
    while (universe.step < target) {
      if (universe.step % 16 === 0) work.progress((universe.step - first) / (target - first));
      this.advance(work);
      if (painted.has(universe.step)) this.paint(this.strokes);
    }
    return this;
  }

  /** The snapshot holds the simulation's own arrays, so the simulation must not run on afterwards. */
  snapshot(): Snapshot {
    const tiles = [...this.universe.tiles.values()].map(({ x, y, words, changedAt }) => ({ x, y, words, changedAt }));
    return { step: this.universe.step, strokes: this.strokes.length, tiles };
  }

  private advance({ checkpoint }: Work): void {
    const { universe, steppers } = this;
    const { rule } = this.spec;
    checkpoint();
    if (rule.family === 'voter') return stepVoterRule(universe, rule, this.seed);
    const { box } = this.start;
    if (rule.family === 'line') return stepLine(universe, rule, { ...box, y: box.y + box.height - 1 });
    this.updateGhostCells();
    universe.advance(steppers[this.generation % steppers.length], checkpoint);
  }

  private createSteppers(countTables: Int32Array[]): TileStepper[] {
    const { rule } = this.spec;
    const { side, layout } = this.universe;
    if (rule.family === 'larger') return [largerThanLifeStepper(rule, side)];
    if (rule.family === 'table') return [tableStepper(rule, side)];
    if (rule.family !== 'life') return [];
    if (layout.packed) return countTables.map((outcomes) => bitSlicedStepper(outcomes, rule.neighbourhood));
    return rule.phases.map((table) => blockStepper(table, rule.states, side));
  }

  private placeStart(): void {
    const { universe } = this;
    const { rule, grid } = this.spec;
    let lost = 0;
    this.start.forEach((x, y, state) => (isOnGrid(grid, x, y) ? this.place(x, y, state) : lost++));
    if (lost > 0) this.notices.push(`The grid is too small for the pattern: ${lost} of its cells were left out.`);
    if (isQuiescent(rule)) return;
    // Empty space changes under this rule, so every tile starts awake.
    const box = centred(grid);
    for (let y = 0; y < box.height; y += universe.side) {
      for (let x = 0; x < box.width; x += universe.side) universe.wakeAround(universe.tileAt(box.x + x, box.y + y));
    }
  }

  private place(x: number, y: number, state: number): void {
    if (++this.placed % CELLS_PER_CHECKPOINT === 0) this.checkpoint();
    this.universe.set(x, y, state);
  }

  private restore({ step, tiles }: Snapshot): void {
    const { universe } = this;
    const quiescent = isQuiescent(this.spec.rule);
    universe.step = step;
    for (const { x, y, words, changedAt } of tiles) {
      const tile = universe.tileAt(x, y);
      tile.words.set(words);
      if (changedAt) tile.changedAt?.set(changedAt);
      const overlapsGrid = universe.columnsOf(tile) > 0 && universe.rowsOf(tile) > 0;
      if (words.some(Boolean) || (overlapsGrid && !quiescent)) universe.wakeAround(tile);
    }
  }

  /** Applies the strokes that belong to the current step. */
  private paint(strokes: CellStroke[]): void {
    const { rule, grid, staggered } = this.spec;
    for (const stroke of strokes.filter(({ step }) => step === this.universe.step)) {
      forEachCellUnder(stroke, staggered, (x, y) => {
        const cell = isOnGrid(grid, x, y) ? { x, y } : grid.topology === 'T' && wrapCell(grid, { x, y });
        if (cell) this.place(cell.x, cell.y, Math.min(stroke.state, rule.states - 1));
      });
    }
  }

  /** Under a rule that grows at light speed the final size is known, so a run that is too large fails at once. */
  private checkGrowthLimit(steps: number): void {
    const { rule, grid } = this.spec;
    const grows = growsAtLightSpeed(rule) && grid.width === 0 && grid.height === 0 && !this.universe.isStable;
    if (!grows || 2 * steps <= MAX_GRID_SIDE) return;
    throw new InputError(
      `Under ${rule.name} a pattern grows two cells wider with each step, and would pass the limit of ` +
        `${MAX_GRID_SIDE} cells a side. Take at most ${MAX_GRID_SIDE / 2} steps, or give the grid edges.`,
    );
  }
}
