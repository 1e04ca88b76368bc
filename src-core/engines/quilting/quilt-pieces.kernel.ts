import { enclose, type Box } from '../../numeric/box';
import { Random } from '../../numeric/random';
import type { Arena } from '../../runtime/arena';
import type { Kernel } from '../../runtime/work';
import { choosePiece } from './choose';
import { loopsFor, type Quilt, type Site } from './quilt';
import { MOST_STOPS } from './stops';
import { Wear } from './wear';

/** Memory for working on one window at a time. */
interface Bench {
  window: Int32Array;
  taken: Uint8Array;
  sums: Int32Array;
  rings: Uint8Array;
  /** Holds the probes during the search, and the graph during the cut. */
  room: Uint8Array;
}

/** A piece is a site. No two of their windows overlap. */
export interface Round {
  quilt: Quilt;
  sites: Site[];
  benches: Bench[];
  /** 1 for each bench that a thread is at. */
  busy: Int32Array;
}

/** A window is first cut on a grid of about this many points each way. */
const COARSE_CUT = 48;

export function createBench(arena: Arena, windowArea: number): Bench {
  return {
    window: arena.take(Int32Array, windowArea),
    taken: arena.take(Uint8Array, windowArea),
    sums: arena.take(Int32Array, MOST_STOPS),
    rings: arena.take(Uint8Array, 2 ** 16),
    room: arena.take(Uint8Array, 64 * windowArea),
  };
}

export default {
  name: 'quilt-pieces',
  run({ quilt, sites, benches, busy }, piece, checkpoint) {
    checkpoint();
    // The first that is free, so that no more memory is touched than there are threads.
    let k = 0;
    while (Atomics.exchange(busy, k, 1) === 1) k = (k + 1) % benches.length;
    try {
      layPiece(quilt, sites[piece], benches[k], checkpoint);
    } finally {
      Atomics.store(busy, k, 0);
    }
  },
} satisfies Kernel<Round>;

function layPiece(quilt: Quilt, site: Site, bench: Bench, checkpoint: () => void): void {
  const { window, cell, fixed } = site;
  const { width, height } = window;
  const { atlas } = quilt;
  const loops = loopsFor(quilt);
  const cutStep = Math.max(1, Math.min(Math.round(Math.sqrt(width * height) / COARSE_CUT), width >> 3, height >> 3));
  loops.useWindow(bench.window.byteOffset, window.x, window.y, width, height);
  loops.lift();
  loops.drawRings(bench.rings.byteOffset, cutStep);
  const probes = loops.aim(bench.room.byteOffset, atlas.step, atlas.width / atlas.step);
  const wear = new Wear(quilt, window);
  const random = new Random(quilt.seed, site.key);
  const needed = neededPart(site, bench.window);
  const origin = choosePiece({ quilt, loops, wear, random, window, needed, fixed, probes, sums: bench.sums });
  checkpoint();
  loops.cut(origin, cutStep, bench.taken.byteOffset, bench.room.byteOffset);
  if (cell || loops.gain(bench.taken.byteOffset) > 0) loops.paste(origin, bench.taken.byteOffset);
}

/** The middle half of the window, and the gaps in its cell. The rest may hang over the edge of a sample. */
function neededPart({ window, cell }: Site, placed: Int32Array): Box {
  const [x, y] = [window.width >> 2, window.height >> 2];
  let needed = { x, y, width: window.width - 2 * x, height: window.height - 2 * y };
  if (!cell) return needed;
  for (let row = cell.y - window.y, end = row + cell.height; row < end; row++) {
    const start = row * window.width + cell.x - window.x;
    const line = placed.subarray(start, start + cell.width);
    const first = line.indexOf(0);
    if (first < 0) continue;
    needed = enclose(needed, {
      x: cell.x - window.x + first,
      y: row,
      width: line.lastIndexOf(0) + 1 - first,
      height: 1,
    });
  }
  return needed;
}
