import { InputError } from '../../runtime/errors';
import { quietWork, type Work } from '../../runtime/work';
import { forEachUnder } from './brush';
import { edgeJoiner } from './edges';
import { cellBehind, centred, holds, MAX_GRID_SIDE } from './grid';
import { Plane, type Tile, type TileStepper } from './plane';
import { isQuiescent, rangeOf, spreadsAtOnce } from './rules/rule';
import { schemeOf, type Scheme } from './scheme';
import type { CellStroke, Settings } from './settings';
import { startOf, type Start } from './start';
import { bitStepper, outcomesByCount } from './steppers/bits';
import { blockStepper, largerStepper, tableStepper } from './steppers/bytes';
import { stepLine, stepOpinions } from './steppers/direct';

const CELLS_PER_CHECKPOINT = 4096;

/** A run at one step, as plain data. */
export interface Snapshot {
  step: number;
  /** How many strokes there were. Later ones are new to it, and must not belong to an earlier step. */
  strokes: number;
  tiles: Pick<Tile, 'x' | 'y' | 'words' | 'changedAt'>[];
}

/** An automaton under way. */
export class World {
  readonly scheme: Scheme;
  readonly plane: Plane;
  readonly notices: string[] = [];
  private readonly start: Start;
  private readonly strokes: CellStroke[];
  private readonly steppers: TileStepper[];
  private readonly joinEdges: () => void;
  private placed = 0;

  constructor(
    readonly settings: Settings,
    private readonly seed: number,
    private readonly checkpoint = quietWork.checkpoint,
    from?: Snapshot,
  ) {
    this.scheme = schemeOf(settings);
    const { rule, grid } = this.scheme;
    const phases = rule.family === 'life' ? rule.phases : [];
    const counted =
      rule.family === 'life' && rule.states === 2
        ? phases.flatMap((table) => outcomesByCount(table, rule.neighbourhood) ?? [])
        : [];
    const packed = counted.length > 0;
    const keepsAges = settings.colourBy !== 'state';
    this.plane = new Plane({ grid, packed, range: rangeOf(rule), phases: Math.max(1, phases.length), keepsAges });
    this.steppers = this.createSteppers(counted);
    this.start = startOf(this.scheme, settings, seed);
    this.strokes = settings.strokes ?? [];
    if (from) this.restore(from);
    else this.sow();
    this.joinEdges = edgeJoiner(this.plane, rule.family === 'table' ? rule.outside : 0);
    this.paint(this.strokes.slice(from?.strokes));
  }

  /** As an RLE file counts them. */
  get generation(): number {
    return (this.scheme.pattern?.generation ?? 0) + this.plane.step;
  }

  runTo(target: number, work: Work = quietWork): this {
    const { plane } = this;
    const first = plane.step;
    this.refuseExplosion(target);
    const painted = new Set(this.strokes.map(({ step }) => step));
    while (plane.step < target) {
      if (plane.step % 16 === 0) work.progress((plane.step - first) / (target - first));
      this.advance(work);
      if (painted.has(plane.step)) this.paint(this.strokes);
    }
    return this;
  }

  /** The world must not run on afterwards, as the arrays are its own. */
  snapshot(): Snapshot {
    const tiles = [...this.plane.tiles.values()].map(({ x, y, words, changedAt }) => ({ x, y, words, changedAt }));
    return { step: this.plane.step, strokes: this.strokes.length, tiles };
  }

  private advance({ checkpoint }: Work): void {
    const { plane, steppers } = this;
    const { rule } = this.scheme;
    checkpoint();
    if (rule.family === 'voter') return stepOpinions(plane, rule, this.seed);
    const { box } = this.start;
    if (rule.family === 'line') return stepLine(plane, rule, { ...box, y: box.y + box.height - 1 });
    this.joinEdges();
    plane.advance(steppers[this.generation % steppers.length], checkpoint);
  }

  private createSteppers(counted: Int32Array[]): TileStepper[] {
    const { rule } = this.scheme;
    const { side, layout } = this.plane;
    if (rule.family === 'larger') return [largerStepper(rule, side)];
    if (rule.family === 'table') return [tableStepper(rule, side)];
    if (rule.family !== 'life') return [];
    if (layout.packed) return counted.map((outcomes) => bitStepper(outcomes, rule.neighbourhood));
    return rule.phases.map((table) => blockStepper(table, rule.states, side));
  }

  private sow(): void {
    const { plane } = this;
    const { rule, grid } = this.scheme;
    let lost = 0;
    this.start.forEach((x, y, state) => (holds(grid, x, y) ? this.place(x, y, state) : lost++));
    if (lost > 0) this.notices.push(`The grid is too small for the pattern: ${lost} of its cells were left out.`);
    if (isQuiescent(rule)) return;
    const box = centred(grid);
    for (let y = 0; y < box.height; y += plane.side) {
      for (let x = 0; x < box.width; x += plane.side) plane.wakeAround(plane.tileAt(box.x + x, box.y + y));
    }
  }

  private place(x: number, y: number, state: number): void {
    if (++this.placed % CELLS_PER_CHECKPOINT === 0) this.checkpoint();
    this.plane.set(x, y, state);
  }

  private restore({ step, tiles }: Snapshot): void {
    const { plane } = this;
    const quiescent = isQuiescent(this.scheme.rule);
    plane.step = step;
    for (const { x, y, words, changedAt } of tiles) {
      const tile = plane.tileAt(x, y);
      tile.words.set(words);
      if (changedAt) tile.changedAt?.set(changedAt);
      const isOnGrid = plane.columnsOf(tile) > 0 && plane.rowsOf(tile) > 0;
      if (words.some(Boolean) || (isOnGrid && !quiescent)) plane.wakeAround(tile);
    }
  }

  /** Those of the strokes that are due now. */
  private paint(strokes: CellStroke[]): void {
    const { rule, grid, staggered } = this.scheme;
    for (const stroke of strokes.filter(({ step }) => step === this.plane.step)) {
      forEachUnder(stroke, staggered, (x, y) => {
        const cell = holds(grid, x, y) ? { x, y } : grid.topology === 'T' && cellBehind(grid, { x, y });
        if (cell) this.place(cell.x, cell.y, Math.min(stroke.state, rule.states - 1));
      });
    }
  }

  /** Where the size at the end is known beforehand, there is no need to get there to say that it is too much. */
  private refuseExplosion(steps: number): void {
    const { rule, grid } = this.scheme;
    const spreads = spreadsAtOnce(rule) && grid.width === 0 && grid.height === 0 && !this.plane.isAtRest;
    if (!spreads || 2 * steps <= MAX_GRID_SIDE) return;
    throw new InputError(
      `Under ${rule.name} a pattern grows two cells wider with each step, and would pass the limit of ` +
        `${MAX_GRID_SIDE} cells a side. Take at most ${MAX_GRID_SIDE / 2} steps, or give the grid edges.`,
    );
  }
}
