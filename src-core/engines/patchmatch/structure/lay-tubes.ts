import type { Arena } from '../../../runtime/arena';
import { addressOf } from '../../../runtime/wasm';
import type { Claims } from './claims';
import { NOTE_WORDS } from './layout';
import bindStructure from './structure.generated';
import type { Tube } from './tubes';

/** Two curves this many pixels apart, or fewer, are taken for the two edges of one line. */
const MAX_LINE_WIDTH = 24;
/** Room for notes of curves, on average over the pixels. Past that, the last and faintest curves are left out. */
const NOTES_PER_PIXEL = 6;

/**
 * Claims each tube's pixels. Where tubes overlap the nearest curve wins, but a pixel between the two edges of a narrow
 * line belongs to that line, so that lines cross without cutting each other.
 */
export function layTubes(arena: Arena, { box, labels }: Claims, tubes: Tube[], checkpoint: () => void): void {
  const wasm = bindStructure(arena.memory);
  const heads = arena.zeros(Int32Array, labels.length);
  const capacity = NOTES_PER_PIXEL * labels.length;
  const notes = arena.take(Int32Array, NOTE_WORDS * capacity);
  // Note 0 ends a list.
  let used = 1;
  tubes.forEach(({ path, left, right, labels: own }, index) => {
    checkpoint();
    const release = arena.mark();
    const { scale, features } = path.analysis;
    const frames = arena.take(Float32Array, path.frames.length);
    frames.set(path.frames);
    const columns = arena.take(Uint16Array, own.length);
    columns.set(own);
    const radius = Math.max(left, right, MAX_LINE_WIDTH);
    used = wasm.noteTube(
      index,
      addressOf(frames),
      addressOf(columns),
      own.length,
      scale,
      scale * features.x - box.x,
      scale * features.y - box.y,
      scale * left,
      scale * right,
      scale * radius,
      box.width,
      box.height,
      addressOf(heads),
      addressOf(notes),
      used,
      capacity,
    );
    release();
  });
  wasm.resolveNotes(
    addressOf(heads),
    heads.length,
    addressOf(notes),
    MAX_LINE_WIDTH * tubes[0].path.analysis.scale,
    addressOf(labels),
  );
}
