import { rangeOf } from '../grid';
import type { Unit } from '../rig';

interface Window {
  radius: number;
  window: 'square' | 'disc' | 'diamond';
}

const RANK_LEVELS = 2 ** 16;
const MODE_LEVELS = 256;

/** Values are told apart to 1/65536 of their range, and each result is one of the input's own values. */
export const rank: Unit<Window & { rank: number }> = ({ rig, output, input }, { radius, window, rank }) => {
  const { loops, arena, bytes } = rig;
  const from = input();
  // The window starts one cell before its row.
  const { origin, rowBytes, fill } = rig.margins(radius + 1, radius);
  const halves = halfWidths({ radius, window });
  const spans = rig.integers(spansOf(halves, rowBytes));
  const before = Math.round(rank * (halves.reduce((area, half) => area + 2 * half + 1, 0) - 1));
  const counts = arena.zeros(Int32Array, RANK_LEVELS + RANK_LEVELS / 32 + RANK_LEVELS / 1024).byteOffset;
  const values = arena.take(Float32Array, RANK_LEVELS);
  const [source, levels] = [rig.view(from), new Int32Array(arena.memory.buffer, output, rig.cells)];
  return () => {
    const { lowest, highest } = rangeOf(source);
    loops.quantise(output, from, bytes, lowest, RANK_LEVELS / (highest - lowest || 1), RANK_LEVELS - 1);
    for (let i = 0; i < levels.length; i++) values[levels[i]] = source[i];
    fill(output);
    rig.eachRow((at, y) =>
      loops.rankRow(output + at, origin + y * rowBytes, 4 * rig.grid.width, spans, counts, before, values.byteOffset),
    );
  };
};

/** From 0 to 1, the `reach` input chooses a radius from 1 up to the one that is set. */
export const mode: Unit<Window & { levels: number }> = ({ rig, output, input }, { radius, window, levels }) => {
  const { loops, bytes } = rig;
  const [from, reach, choices] = [input(), input('reach', 1), rig.plane()];
  const { origin, rowBytes, fill } = rig.margins(radius, radius);
  const windows = rig.integers(
    Array.from({ length: radius }, (_, i) => rig.integers(spansOf(halfWidths({ radius: i + 1, window }), rowBytes))),
  );
  const counts = rig.plane(2 * MODE_LEVELS);
  return () => {
    loops.quantise(choices, reach, bytes, 0, radius, radius - 1);
    loops.quantise(output, from, bytes, 0, levels, levels - 1);
    fill(output);
    rig.eachRow((at, y) =>
      loops.modeRow(output + at, origin + y * rowBytes, 4 * rig.grid.width, choices + at, windows, counts, levels),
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
