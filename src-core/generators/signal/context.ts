import { fold } from '../../numeric/edges';
import type { Raster } from '../../image/raster';
import { withArena, type Arena } from '../../runtime/arena';
import { sharedArray } from '../../runtime/shared-memory';
import { addressOf, type Address } from '../../runtime/wasm';
import type { SignalGrid } from './grid';
import { CELL_BYTES, OVERRUN_CELLS } from './layout';
import bindUnits from './units.generated';

/** A value for each cell, row by row. It lies in the arena, with room after it for the SIMD loops to overrun. */
export type Signal = Float32Array;

/** How one node is wired. `output` is never one of its inputs. */
export interface Wiring {
  context: EvalContext;
  output: Signal;
  /** An input with no wire holds `otherwise` everywhere. */
  input(port?: string, otherwise?: number): Signal;
  seed: number;
  picture?: Raster;
}

/** Implements a kind of node. It builds its tables once, and returns the function that fills the output at a step. */
export type Unit<Settings> = (wiring: Wiring, settings: Settings) => (step: number) => void;

/** A buffer for a signal and a margin around it, so that a filter can read beyond the edges without a test. */
interface Padded<View extends Float32Array | Int32Array> {
  /** The length of a row with its margins, in cells. */
  stride: number;
  /** For each of the signal's rows, the address of its first cell in the buffer. */
  rows: Address<View>[];
  /** Copies a signal in, and wraps or mirrors it into the margin. */
  load(from: View): void;
}

/** The grid, the memory and the WebAssembly module that units work with. */
export class EvalContext {
  readonly wasm: ReturnType<typeof bindUnits>;
  readonly cells: number;
  /** The lengths of a signal and of one of its rows. */
  readonly bytes: number;
  readonly rowBytes: number;
  private readonly constants = new Map<number, Signal>();

  constructor(
    readonly arena: Arena,
    readonly grid: SignalGrid,
    readonly checkpoint: () => void,
  ) {
    this.wasm = bindUnits(arena.memory);
    this.cells = grid.width * grid.height;
    this.bytes = CELL_BYTES * this.cells;
    this.rowBytes = CELL_BYTES * grid.width;
  }

  /** Its values are undefined until they are written. */
  allocate(length = this.cells): Signal {
    return this.arena.take(Float32Array, length + OVERRUN_CELLS).subarray(0, length);
  }

  constant(value: number): Signal {
    let signal = this.constants.get(value);
    if (!signal) {
      signal = this.allocate();
      this.wasm.fill(addressOf(signal), this.bytes, value);
      this.constants.set(value, signal);
    }
    return signal;
  }

  /** Copies a table into the arena. */
  integers(values: ArrayLike<number>): Int32Array {
    const table = this.arena.take(Int32Array, values.length);
    table.set(values);
    return table;
  }

  /** Copies a table or a signal into the arena. */
  floats(values: ArrayLike<number>): Signal {
    const table = this.allocate(values.length);
    table.set(values);
    return table;
  }

  /** A copy that outlives the arena. */
  copyOut(signal: Signal): Float32Array {
    const values = sharedArray(Float32Array, this.cells);
    values.set(signal);
    return values;
  }

  /** Allocates a padded buffer for cells of the same type as `like`. The margins are in cells. */
  padded<View extends Float32Array | Int32Array>(like: View, marginX: number, marginY: number): Padded<View> {
    const { width, height, wrapsAcross, wrapsDown } = this.grid;
    const sourcesOf = (side: number, margin: number, wraps: boolean) =>
      this.integers(Array.from({ length: side + 2 * margin }, (_, i) => fold(i - margin, side, wraps)));
    const columns = sourcesOf(width, marginX, wrapsAcross);
    const rows = sourcesOf(height, marginY, wrapsDown);
    const stride = columns.length;
    const values = this.arena.like(like, stride * rows.length + OVERRUN_CELLS);
    return {
      stride,
      rows: this.rowsOf(values, marginY * stride + marginX, stride),
      load: (from) =>
        this.wasm.pad(
          addressOf(values),
          addressOf(from),
          width,
          marginX,
          addressOf(columns),
          addressOf(rows),
          rows.length,
        ),
    };
  }

  /** The address of each row, which a unit computes once and not at every step. */
  rowsOf<View extends Float32Array | Int32Array>(values: View, first = 0, stride = this.grid.width): Address<View>[] {
    const rows: Address<View>[] = [];
    for (let y = 0; y < this.grid.height; y++) rows.push(addressOf(values, first + y * stride));
    return rows;
  }

  /** Goes from the top, as a row's loop may overrun into the next row. `start` is the index of the row's first cell. */
  eachRow(visit: (start: number, y: number) => void): void {
    for (let y = 0; y < this.grid.height; y++) {
      if (y % 16 === 0) this.checkpoint();
      visit(this.grid.width * y, y);
    }
  }
}

/** The same memory as integers, so that a unit can hold quantised levels in its output until it writes the result. */
export function asLevels(signal: Signal): Int32Array {
  return new Int32Array(signal.buffer, addressOf(signal), signal.length);
}

export function withEvalContext<Result>(
  grid: SignalGrid,
  checkpoint: () => void,
  use: (context: EvalContext) => Result,
): Result {
  return withArena((arena) => use(new EvalContext(arena, grid, checkpoint)));
}
