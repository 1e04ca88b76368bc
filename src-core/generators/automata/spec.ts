import type { Size } from '../../numeric/box';
import { InputError } from '../../runtime/errors';
import { Cursor } from './cursor';
import { INFINITE_PLANE, formatGrid, isFiniteGrid, plainGrid, readGrid, type GridSpec } from './grid';
import { parsePattern } from './pattern-file';
import type { Pattern } from './rle';
import { parseRule } from './rules/parse';
import { isQuiescent, type Rule } from './rules/rule';
import { parseTable } from './rules/table';
import type { Settings } from './settings';

/** The rule, the grid and the pattern, parsed from the settings and checked against each other. */
export interface AutomatonSpec {
  rule: Rule;
  grid: GridSpec;
  pattern?: Pattern;
  /** The size of the area that is drawn, centred on the cell (0, 0). Without it, the live cells' bounds are drawn. */
  frame?: Size;
  /** Cells are drawn on a hexagonal grid, each row half a cell left of the one above. */
  staggered: boolean;
}

type SpecSettings = Pick<Settings, 'rule' | 'table' | 'cells' | 'size' | 'edges' | 'shape'>;

const DEFAULT_RULE = 'B3/S23';
const readPattern = memoizeLast(parsePattern);
const readTable = memoizeLast(parseTable);

export function specOf(settings: SpecSettings): AutomatonSpec {
  const pattern = settings.cells === undefined ? undefined : readPattern(settings.cells);
  const table = settings.table === undefined ? undefined : readTable(settings.table);
  const { rule, grid: written } = parseRule(settings.rule ?? table?.name ?? pattern?.rule ?? DEFAULT_RULE, table);
  const staggered = rule.hexagonal && settings.shape !== 'squares';
  const sized = settings.size && gridOfSize(settings.size, settings.edges, rule, staggered);
  const grid = fitGrid(sized ?? written ?? gridOfPattern(pattern) ?? INFINITE_PLANE, rule);
  const highest = pattern?.runs.reduce((most, { state }) => Math.max(most, state), 0) ?? 0;
  if (highest >= rule.states) {
    throw new InputError(
      `The pattern has cells in state ${highest}, and the rule ${rule.name} only has states 0 to ${rule.states - 1}. ` +
        'Choose a rule with more states.',
    );
  }
  return { rule, grid, pattern, staggered, frame: isFiniteGrid(grid) ? grid : settings.size };
}

/** The rule with its grid, as the header of an RLE file has it. */
export function fullName({ rule, grid }: AutomatonSpec): string {
  return rule.name + formatGrid(grid);
}

function gridOfSize(size: Size, edges: Settings['edges'], rule: Rule, staggered: boolean): GridSpec {
  if (edges === 'open') return INFINITE_PLANE;
  // A rule that tells the outside from an empty cell is meant for a grid that has one.
  if (edges === 'dead' || (rule.family === 'table' && rule.outside)) return plainGrid('P', size);
  // Hexagonal rows slant. Joining the top and bottom with the opposite shift makes the picture tile.
  return { ...plainGrid('T', size), shift: { x: staggered ? 0 - ((size.height >> 1) % size.width) : 0, y: 0 } };
}

/** A pattern keeps its grid under another rule. */
function gridOfPattern(pattern: Pattern | undefined): GridSpec | undefined {
  const cursor = new Cursor(pattern?.rule ?? '', "The pattern's rule");
  return cursor.take(/[^:]*: */y) ? readGrid(cursor) : undefined;
}

function fitGrid(grid: GridSpec, rule: Rule): GridSpec {
  const isUntwisted = 'PT'.includes(grid.topology) && grid.shift.y === 0 && (grid.shift.x === 0 || rule.hexagonal);
  if (!isUntwisted && rule.family !== 'life' && rule.family !== 'table') {
    throw new InputError(`The rule ${rule.name} runs on a plane (:P) or a torus (:T), with no twist or shift.`);
  }
  const hasEdges = rule.family === 'line' ? grid.width > 0 : isFiniteGrid(grid);
  if (!hasEdges && (rule.family === 'voter' || !isQuiescent(rule) || (rule.family === 'table' && rule.outside))) {
    throw new InputError(
      `The rule ${rule.name} would fill an endless plane. Give it a size, and edges that are not open.`,
    );
  }
  if (rule.family !== 'larger' || (grid.width === 0 && grid.height === 0)) return grid;
  // As Golly does, enlarges a grid that is smaller than twice the range.
  return { ...grid, width: Math.max(grid.width, 2 * rule.range), height: Math.max(grid.height, 2 * rule.range) };
}

/** Playing asks for the same texts with every frame. */
function memoizeLast<Value>(parse: (text: string) => Value): (text: string) => Value {
  let last: { text: string; value: Value } | undefined;
  return (text) => {
    if (last?.text !== text) last = { text, value: parse(text) };
    return last.value;
  };
}
