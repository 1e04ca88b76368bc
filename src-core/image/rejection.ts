// "Not this" on a part of a fill: which pixels to heal again, and which sources to rule out.
import { intersect, wholeOf, type Box, type Point, type Size } from '../numeric/box';
import { boundsOf, type Gesture } from './gesture-shapes';
import { createMask, MARKED, type Mask } from './mask';
import { editMask } from './mask-edits';
import { paste } from './raster';
import { IN_PLACE, type SourceMap } from './source-map';

/** Without a margin, the next search would settle a few pixels beside the source that was ruled out. */
const MARGIN_PER_SIDE = 1 / 16;
const MIN_MARGIN = 4;
/** A click takes its piece as far as this many brush widths, so that one large piece is not lost as a whole. */
const PIECE_REACH = 2;

export interface Rejection {
  map: SourceMap;
  /** The size of the picture that the fill was copied from. */
  source: Size;
  /** Whether that is the photo itself, in which the fill now lies. */
  copiesItself: boolean;
  /** In the result's pixels. */
  gesture: Gesture;
  /** What was ruled out already, and where that lies on the source. */
  avoided?: { mask: Mask; at: Point };
}

/** The filled pixels that the gesture covers, with the rest of the piece where it began, and all that is now ruled out. */
export function rejectPart({ map, source, copiesItself, gesture, avoided }: Rejection): { hole: Mask; avoid: Mask } {
  const hole = editMask(createMask(map), gesture).mask;
  markPiece(hole, map, source.width, gesture);
  const copied = createMask(source);
  let area = 0;
  forEachPixel(map.boxes, map, (i) => {
    if (map.input[i] === IN_PLACE || !hole.samples[i]) return;
    copied.samples[map.position[i]] = MARKED;
    area++;
  });
  for (let i = hole.samples.indexOf(MARKED); i >= 0; i = hole.samples.indexOf(MARKED, i + 1)) {
    if (map.input[i] === IN_PLACE) hole.samples[i] = 0;
  }
  const pixels = Math.max(MIN_MARGIN, Math.round(MARGIN_PER_SIDE * Math.sqrt(area)));
  const avoid = editMask(copied, { kind: 'grow', pixels }).mask;
  if (avoided) {
    const placed = createMask(source);
    paste(placed, avoided.mask, avoided.at);
    for (let i = 0; i < placed.samples.length; i++) avoid.samples[i] |= placed.samples[i];
  }
  if (copiesItself) {
    // The rest of the fill may hold a second copy of what is ruled out.
    forEachPixel(map.boxes, map, (i) => {
      if (map.input[i] !== IN_PLACE && copied.samples[map.position[i]]) avoid.samples[i] = MARKED;
    });
  }
  return { hole, avoid };
}

/** The index of the pixel where the gesture began, if the fill covers it. */
export function filledPixelAt(map: SourceMap, { points: [{ x, y }] }: Gesture): number | undefined {
  const index = Math.floor(y) * map.width + Math.floor(x);
  return x >= 0 && y >= 0 && x < map.width && y < map.height && map.input[index] !== IN_PLACE ? index : undefined;
}

/** Marks the pixels near the gesture's start that were copied with the same offset as that one. */
function markPiece(hole: Mask, map: SourceMap, sourceWidth: number, gesture: Gesture): void {
  const start = filledPixelAt(map, gesture);
  if (start === undefined || gesture.kind !== 'stroke') return;
  const offsetOf = (i: number) => {
    const across = (map.position[i] % sourceWidth) - (i % map.width);
    return across + 2 ** 20 * (Math.floor(map.position[i] / sourceWidth) - Math.floor(i / map.width));
  };
  const [dab] = gesture.points;
  const radius = 2 * PIECE_REACH * dab.radius;
  const offset = offsetOf(start);
  forEachPixel([boundsOf([{ ...dab, radius }])], map, (i) => {
    const isNear = Math.hypot((i % map.width) - dab.x, Math.floor(i / map.width) - dab.y) <= radius;
    if (isNear && map.input[i] !== IN_PLACE && offsetOf(i) === offset) hole.samples[i] = MARKED;
  });
}

function forEachPixel(boxes: Box[], size: Size, visit: (index: number) => void): void {
  for (const box of boxes.flatMap((one) => intersect(one, wholeOf(size)) ?? [])) {
    for (let y = box.y; y < box.y + box.height; y++) {
      for (let i = y * size.width + box.x, end = i + box.width; i < end; i++) visit(i);
    }
  }
}
