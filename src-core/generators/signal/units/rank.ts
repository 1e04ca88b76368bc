import { rangeOf } from '../grid';
import type { Unit } from '../context';

interface Window {
  radius: number;
  window: 'square' | 'disc' | 'diamond';
}

const RANK_LEVELS = 2 ** 16;
const MODE_LEVELS = 256;

/** Values are told apart to 1/65536 of their range, and each result is one of the input's own values. */
export const rank: Unit<Window & { rank: number }> = ({ context, output, input }, { radius, window, rank }) => {
  const { wasm, arena, bytes } = context;
  const from = input();
  // The window starts one cell before its row.
  const { origin, rowBytes, fill } = context.margins(radius + 1, radius);
  const halves = halfWidths({ radius, window });
  const spans = context.integers(spansOf(halves, rowBytes));
  const before = Math.round(rank * (halves.reduce((area, half) => area + 2 * half + 1, 0) - 1));
  const counts = arena.zeros(Int32Array, RANK_LEVELS + RANK_LEVELS / 32 + RANK_LEVELS / 1024).byteOffset;
  const values = arena.take(Float32Array, RANK_LEVELS);
  const [source, levels] = [context.view(from), new Int32Array(arena.memory.buffer, output, context.cells)];
  return () => {
    const { lowest, highest } = rangeOf(source);
    wasm.quantise(output, from, bytes, lowest, RANK_LEVELS / (highest - lowest || 1), RANK_LEVELS - 1);
    for (let i = 0; i < levels.length; i++) values[levels[i]] = source[i];
    fill(output);
    context.eachRow((at, y) =>
      wasm.rankRow(
        output + at,
        origin + y * rowBytes,
        4 * context.grid.width,
        spans,
        counts,
        before,
        values.byteOffset,
      ),
    );
  };
};

/** From 0 to 1, the `reach` input chooses a radius from 1 up to the one that is set. */
export const mode: Unit<Window & { levels: number }> = ({ context, output, input }, { radius, window, levels }) => {
  const { wasm, bytes } = context;
  const [from, reach, choices] = [input(), input('reach', 1), context.signal()];
  const { origin, rowBytes, fill } = context.margins(radius, radius);
  const windows = context.integers(
    Array.from({ length: radius }, (_, i) =>
      context.integers(spansOf(halfWidths({ radius: i + 1, window }), rowBytes)),
    ),
  );
  const counts = context.signal(2 * MODE_LEVELS);
  return () => {
    wasm.quantise(choices, reach, bytes, 0, radius, radius - 1);
    wasm.quantise(output, from, bytes, 0, levels, levels - 1);
    fill(output);
    context.eachRow((at, y) =>
      wasm.modeRow(output + at, origin + y * rowBytes, 4 * context.grid.width, choices + at, windows, counts, levels),
    );
  };
};

/** For each row of the window, how far it reaches to either side. */
function halfWidths({ radius, window }: Window): number[] {
  return Array.from({ length: 2 * radius + 1 }, (_, row) => {
    const y = Math.abs(row - radius);
    if (window === 'disc') return Math.floor(Math.sqrt((radius + 0.5) ** 2 - y * y));
    return window === 'diamond' ? radius - y : radius;
  });
}

function spansOf(halves: number[], rowBytes: number): number[] {
  const spans = halves.flatMap((half, row) => {
    const middle = (row - (halves.length >> 1)) * rowBytes;
    return [middle - 4 * half, middle + 4 * (half + 1)];
  });
  return [halves.length, ...spans];
}
