import { fold } from '../../numeric/edges';
import type { Raster } from '../../image/raster';
import { withArena, type Arena } from '../../runtime/arena';
import { wasmModule } from '../../runtime/wasm';
import { sharedArray } from '../../runtime/shared-memory';
import type { SignalGrid } from './grid';
import { bytes } from './units.generated';

export type Arithmetic = 'add' | 'subtract' | 'multiply' | 'divide' | 'minimum' | 'maximum' | 'difference' | 'power';

type Loops = Record<
  | Arithmetic
  | ('copy' | 'fill' | 'sum' | 'blend' | 'scale' | 'threshold' | 'smoothStep' | 'peak' | 'fraction')
  | ('noiseRow' | 'chanceRow' | 'pad' | 'weighRow' | 'lookUp' | 'quantise' | 'modeRow' | 'rankRow')
  | ('loadColumns' | 'storeColumns' | 'transpose' | 'turnRows' | 'multiplyStrips' | 'amplifyStrip')
  | ('forward' | 'backward'),
  (...values: number[]) => number
>;

/** The address of a value for each cell, row by row. */
export type Signal = number;

/** How one node is wired. `output` is never one of its inputs. */
export interface Wiring {
  context: EvalContext;
  output: Signal;
  /** An input with no wire holds `otherwise` everywhere. */
  input(port?: string, otherwise?: number): Signal;
  seed: number;
  picture?: Raster;
}

/** Settles all that it can once, and gives the function that fills the output at each step. */
export type Unit<Settings> = (wiring: Wiring, settings: Settings) => (step: number) => void;

const loopsOn = wasmModule<Loops>(bytes);
/** The loops run past the end of a plane by up to so many values. */
const SLACK = 16;

/** The memory and the compiled loops that units work with. */
export class EvalContext {
  readonly wasm: Loops;
  readonly cells: number;
  /** The length of a plane. */
  readonly bytes: number;
  private readonly constants = new Map<number, Signal>();

  constructor(
    readonly arena: Arena,
    readonly grid: SignalGrid,
    readonly checkpoint: () => void,
  ) {
    this.wasm = loopsOn(arena.memory);
    this.cells = grid.width * grid.height;
    this.bytes = 4 * this.cells;
  }

  signal(cells = this.cells): Signal {
    return this.arena.take(Float32Array, cells + SLACK).byteOffset;
  }

  view(signal: Signal): Float32Array {
    return new Float32Array(this.arena.memory.buffer, signal, this.cells);
  }

  constant(value: number): Signal {
    let signal = this.constants.get(value);
    if (signal === undefined) {
      this.constants.set(value, (signal = this.signal()));
      this.wasm.fill(signal, this.bytes, value);
    }
    return signal;
  }

  integers(values: ArrayLike<number>): number {
    const table = this.arena.take(Int32Array, values.length);
    table.set(values);
    return table.byteOffset;
  }

  floats(values: ArrayLike<number>): Signal {
    const table = this.arena.take(Float32Array, values.length + SLACK);
    table.set(values);
    return table.byteOffset;
  }

  /** A copy that outlives the rig. */
  keep(signal: Signal): Float32Array {
    const values = sharedArray(Float32Array, this.cells);
    values.set(this.view(signal));
    return values;
  }

  /** Room for a plane with what lies beyond its edges. `origin` is the address of its first cell there. */
  margins(across: number, down: number): { origin: number; rowBytes: number; fill(from: Signal): void } {
    const { width, height, wrapsAcross, wrapsDown } = this.grid;
    const sources = (side: number, margin: number, wraps: boolean) =>
      this.integers(Array.from({ length: side + 2 * margin }, (_, i) => fold(i - margin, side, wraps)));
    const [columns, rows] = [sources(width, across, wrapsAcross), sources(height, down, wrapsDown)];
    const rowBytes = 4 * (width + 2 * across);
    const padded = this.signal((width + 2 * across) * (height + 2 * down));
    return {
      origin: padded + down * rowBytes + 4 * across,
      rowBytes,
      fill: (from) => this.wasm.pad(padded, from, width, across, columns, rows, height + 2 * down),
    };
  }

  /** From the top, as a row's loop may spill into the next. `offset` is the row's place in a plane. */
  eachRow(visit: (offset: number, y: number) => void): void {
    for (let y = 0; y < this.grid.height; y++) {
      if (y % 16 === 0) this.checkpoint();
      visit(4 * this.grid.width * y, y);
    }
  }
}

export function withEvalContext<Result>(
  grid: SignalGrid,
  checkpoint: () => void,
  use: (context: EvalContext) => Result,
): Result {
  return withArena((arena) => use(new EvalContext(arena, grid, checkpoint)));
}
