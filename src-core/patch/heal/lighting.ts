import { widen, type Box, type Size } from '../../image/box';
import type { Mask } from '../../image/mask';
import { colourChannels, whiteOf, type Raster } from '../../image/raster';
import { createEquations, solve, type Equations } from '../../image/seams/solver';
import { Arena } from '../../work/arena';
import type { Region } from './regions';

/** The hole's depth spans about this many blocks. */
const BLOCKS_DEEP = 10;
/** At full doubt, this is the tie times the depth squared. The broadest swell of a round hole has about 5.8. */
const PULL = 10;
/** Fill with less doubt than this holds the surface as the rim does, and so screens it from an object beyond. */
const SURE = 0.15;
const SOLVER_STEPS = 5;

/** Block means of a window, with a border of one empty block, as the solver wants. */
interface Blocks extends Size {
  window: Box;
  side: number;
  /** Four floats to a block. */
  colours: Float32Array;
  /** The pixels of each block that count, and of those, the ones that this region filled. */
  counts: Float32Array;
  filled: Float32Array;
  doubt: Float32Array;
}

/**
 * A copied piece brings its own broad light and shade, which shows as a blotch. Where that is guesswork, this draws
 * it towards the smooth surface that the rim spans. Details, and the rim itself, stay as they are.
 */
export function evenLighting(
  healed: Raster,
  { hole, hidden }: { hole: Mask; hidden?: Mask },
  doubt: Uint8Array,
  region: Region,
  checkpoint: () => void,
): void {
  const side = Math.round(region.depth / BLOCKS_DEEP);
  if (side < 2) return;
  const blocks = readBlocks(healed, hole, hidden, doubt, region.box, side, checkpoint);
  const arena = new Arena();
  try {
    const flatten = membrane(arena, blocks);
    for (let i = 0; i < blocks.counts.length; i++) {
      if (isFree(blocks, i)) flatten.links[4 * i + 2] += Math.max(0, 1 - blocks.doubt[i] / SURE);
    }
    const toSurface = solve(arena, flatten, SOLVER_STEPS, checkpoint);
    const follow = membrane(arena, blocks);
    for (let i = 0; i < blocks.counts.length; i++) {
      const tie = isFree(blocks, i) ? PULL * blocks.doubt[i] * (side / region.depth) ** 2 : 0;
      follow.links[4 * i + 2] += tie;
      for (let at = 4 * i; at < 4 * i + 4; at++) follow.loads[at] = tie * toSurface[at];
    }
    addField(healed, hole, region.box, blocks, solve(arena, follow, SOLVER_STEPS, checkpoint), checkpoint);
  } finally {
    arena.close();
  }
}

function readBlocks(
  healed: Raster,
  hole: Mask,
  hidden: Mask | undefined,
  doubts: Uint8Array,
  box: Box,
  side: number,
  checkpoint: () => void,
): Blocks {
  const window = widen(box, side, healed);
  const [width, height] = [window.width, window.height].map((length) => Math.ceil(length / side) + 2);
  const [counts, filled, doubt] = [0, 0, 0].map(() => new Float32Array(width * height));
  const colours = new Float32Array(4 * width * height);
  const { samples, channels } = healed;
  const colourCount = colourChannels(healed);
  for (let y = window.y; y < window.y + window.height; y++) {
    if (y % 64 === 0) checkpoint();
    const row = (Math.floor((y - window.y) / side) + 1) * width + 1;
    const inRows = y >= box.y && y < box.y + box.height;
    for (let x = window.x, at = y * healed.width + x; x < window.x + window.width; x++, at++) {
      if (hidden?.samples[at] && !hole.samples[at]) continue;
      const block = row + Math.floor((x - window.x) / side);
      counts[block]++;
      for (let c = 0; c < colourCount; c++) colours[4 * block + c] += samples[at * channels + c];
      if (!hole.samples[at] || !inRows || x < box.x || x >= box.x + box.width) continue;
      filled[block]++;
      doubt[block] += doubts[at];
    }
  }
  for (let i = 0; i < counts.length; i++) {
    if (counts[i] === 0) continue;
    doubt[i] /= 255 * counts[i];
    for (let at = 4 * i; at < 4 * i + 4; at++) colours[at] /= counts[i];
  }
  return { window, side, width, height, colours, counts, filled, doubt };
}

function isFree({ counts, filled }: Blocks, block: number): boolean {
  return counts[block] > 0 && filled[block] === counts[block];
}

/** The equations for what must be added to the wholly filled blocks to make them the smoothest surface. */
function membrane(arena: Arena, blocks: Blocks): Equations {
  const { width, colours, counts } = blocks;
  const equations = createEquations(arena, blocks);
  const { links, loads } = equations;
  for (let i = 0; i < counts.length; i++) {
    if (!isFree(blocks, i)) continue;
    // Keeps the equations definite where the fill touches nothing visible.
    links[4 * i + 2] = 1e-6;
    for (const next of [i + 1, i + width, i - 1, i - width]) {
      if (counts[next] === 0) continue;
      if (!isFree(blocks, next)) links[4 * i + 2] += 1;
      else if (next > i) links[4 * i + (next === i + 1 ? 0 : 1)] = 1;
      for (let c = 0; c < 4; c++) {
        const step = colours[4 * next + c] - colours[4 * i + c];
        if (Number.isFinite(step)) loads[4 * i + c] += step;
      }
    }
  }
  return equations;
}

/** Adds the blocks' values, bilinearly, to the hole's pixels in the box. */
function addField(
  healed: Raster,
  hole: Mask,
  box: Box,
  { window, side, width, height }: Blocks,
  field: Float32Array,
  checkpoint: () => void,
): void {
  const { samples, channels, depth } = healed;
  const [colours, white] = [colourChannels(healed), whiteOf(healed)];
  const line = new Float32Array(4 * width);
  // Held inside the border, so that the field does not fade towards the picture's edge.
  const place = (offset: number, count: number) => Math.max(1, Math.min(count - 2, (offset + 0.5) / side + 0.5));
  for (let y = box.y; y < box.y + box.height; y++) {
    if (y % 64 === 0) checkpoint();
    const v = place(y - window.y, height);
    const above = 4 * width * Math.floor(v);
    for (let k = 0; k < line.length; k++) {
      line[k] = field[above + k] + (v % 1) * (field[above + line.length + k] - field[above + k]);
    }
    for (let x = box.x, at = y * healed.width + x; x < box.x + box.width; x++, at++) {
      if (!hole.samples[at]) continue;
      const u = place(x - window.x, width);
      const left = Math.floor(u);
      for (let c = 0, i = at * channels, k = 4 * left; c < colours; c++, i++, k++) {
        const value = samples[i] + line[k] + (u - left) * (line[k + 4] - line[k]);
        samples[i] =
          depth === 32 ? Math.max(Math.min(0, samples[i]), value) : Math.max(0, Math.min(white, value + 0.5));
      }
    }
  }
}
