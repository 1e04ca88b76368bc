import type { CellTile, TileStepper } from '../universe';
import type { LargerThanLifeRule, TableRule } from '../rules/rule';

/** A rule with at most this many possible neighbourhoods caches the outcome of each. */
const MAX_CACHED_NEIGHBOURHOODS = 2 ** 22;

/** Any rule on the 3x3 block, with dying states. */
export function blockStepper(table: Uint8Array, states: number, side: number): TileStepper {
  const { cells, stride, first, gather } = createPaddedTile(side, 1);
  const nextStates = nextStateTable(states);
  const isLive = new Uint8Array(256).fill(1, 1, 2);
  const columnAt = (at: number) =>
    (isLive[cells[at - stride]] << 6) | (isLive[cells[at]] << 3) | isLive[cells[at + stride]];
  return (tile) => {
    gather(tile);
    const next = tile.nextBytes;
    for (let y = 0, i = 0; y < side; y++) {
      let at = first + y * stride;
      let block = (columnAt(at - 1) << 1) | columnAt(at);
      for (let x = 0; x < side; x++, at++) {
        block = ((block << 1) & 0b110_110_110) | columnAt(at + 1);
        next[i++] = nextStates[2 * cells[at] + table[block]];
      }
    }
  };
}

/** Counts with a summed-area table. The neighbourhood is cut into rectangles of equal rows, so a square is just one. */
export function largerThanLifeStepper(
  { range, spans, birth, survival, states }: LargerThanLifeRule,
  side: number,
): TileStepper {
  const { cells, stride, first, gather } = createPaddedTile(side, range);
  const nextStates = nextStateTable(states);
  const diameter = 2 * range + 1;
  const width = side + diameter;
  const sums = new Int32Array(width * width);
  const totals = new Int32Array(side);
  const rectangles = spans.flatMap(([left, right], top) => {
    const differs = (row: number) => spans[row]?.[0] !== left || spans[row][1] !== right;
    if (!differs(top - 1)) return [];
    let rows = 1;
    while (!differs(top + rows)) rows++;
    return [{ corner: top * width + range + left, across: right - left + 1, down: rows * width }];
  });
  return (tile) => {
    gather(tile);
    for (let y = 1; y < width; y++) {
      let at = first + (y - 1 - range) * stride - range;
      for (let i = y * width + 1, row = 0; i < (y + 1) * width; i++) {
        // Adds 1 for state 1 only, without a branch.
        row += ((cells[at++] ^ 1) - 1) >>> 31;
        sums[i] = sums[i - width] + row;
      }
    }
    const next = tile.nextBytes;
    for (let y = 0; y < side; y++) {
      // Skips the cells at both ends of the row whose bounding square holds no live cell.
      const liveBefore = (column: number) => sums[(y + diameter) * width + column] - sums[y * width + column];
      let [from, to] = [0, side];
      while (from < to && liveBefore(from + diameter) === 0) from++;
      while (from < to && liveBefore(to - 1) === liveBefore(width - 1)) to--;
      totals.fill(0);
      for (const { corner, across, down } of rectangles) {
        for (let x = from, i = y * width + corner + from; x < to; x++, i++) {
          totals[x] += sums[i] - sums[i + across] - sums[i + down] + sums[i + down + across];
        }
      }
      for (let x = 0, at = first + y * stride; x < side; x++, at++) {
        next[y * side + x] = nextStates[2 * cells[at] + (cells[at] === 0 ? birth : survival)[totals[x]]];
      }
    }
  };
}

export function tableStepper({ offsets, decide, states, outside }: TableRule, side: number): TileStepper {
  const { cells, stride, first, gather } = createPaddedTile(side, 1);
  const deltas = Int32Array.from(offsets, ([x, y]) => y * stride + x);
  const neighbourhood = new Uint8Array(deltas.length);
  const base = outside ? states + 1 : states;
  // 1 + the outcome, or 0 if it is not yet known, indexed by the neighbourhood read as a number.
  const cache = base ** deltas.length <= MAX_CACHED_NEIGHBOURHOODS ? new Uint16Array(base ** deltas.length) : undefined;
  const decideAt = (at: number) => {
    for (let cell = 0; cell < deltas.length; cell++) neighbourhood[cell] = cells[at + deltas[cell]];
    return decide(neighbourhood);
  };
  const cachedOutcomeAt = (at: number) => {
    if (!cache) return decideAt(at);
    let key = 0;
    for (let cell = 0; cell < deltas.length; cell++) key = key * base + cells[at + deltas[cell]];
    return (cache[key] ||= 1 + decideAt(at)) - 1;
  };
  return (tile) => {
    gather(tile);
    for (let y = 0; y < side; y++) {
      for (let x = 0; x < side; x++) tile.nextBytes[y * side + x] = cachedOutcomeAt(first + y * stride + x);
    }
  };
}

/** The next state, indexed by twice the state, plus 1 if the rule says "alive". A dying cell decays either way. */
function nextStateTable(states: number): Uint8Array {
  return Uint8Array.from({ length: 2 * states }, (_, i) =>
    i === 0 ? 0 : i === 1 || i === 3 ? 1 : ((i >> 1) + 1) % states,
  );
}

/** A buffer for a tile with a halo from its neighbours, which `gather` fills. The tile's cells start at `first`. */
function createPaddedTile(side: number, range: number) {
  const marginWords = Math.ceil(range / 4);
  const rowWords = side / 4;
  const stride = side + 8 * marginWords;
  const words = new Int32Array((stride / 4) * (side + 2 * range));
  const emptyTile = new Int32Array(side * rowWords);
  const gather = ({ neighbours }: CellTile) => {
    for (let y = -range, at = 0; y < side + range; y++) {
      const firstSlot = y < 0 ? 0 : y < side ? 3 : 6;
      const start = (y & (side - 1)) * rowWords;
      const left = neighbours[firstSlot]?.words ?? emptyTile;
      const middle = neighbours[firstSlot + 1]?.words ?? emptyTile;
      const right = neighbours[firstSlot + 2]?.words ?? emptyTile;
      for (let i = rowWords - marginWords; i < rowWords; i++) words[at++] = left[start + i];
      for (let i = 0; i < rowWords; i++) words[at++] = middle[start + i];
      for (let i = 0; i < marginWords; i++) words[at++] = right[start + i];
    }
  };
  return { cells: new Uint8Array(words.buffer), stride, first: range * stride + 4 * marginWords, gather };
}
