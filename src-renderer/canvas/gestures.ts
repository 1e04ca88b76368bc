import type { Point } from '#core/numeric/box';
import type { Dab, Gesture } from '#core/image/mask-edits';

export type Tool = 'brush' | 'eraser' | 'lasso' | 'rectangle';

/** The fraction of the brush's size that a pen paints at zero pressure. */
const MIN_PEN_FRACTION = 0.15;

export function brushRadius(
  size: number,
  { pointerType, pressure }: Pick<PointerEvent, 'pointerType' | 'pressure'>,
): number {
  return (size / 2) * (pointerType === 'pen' ? MIN_PEN_FRACTION + (1 - MIN_PEN_FRACTION) * pressure : 1);
}

export function beginGesture(tool: Tool, at: Dab, erase: boolean): Gesture {
  if (tool === 'brush' || tool === 'eraser')
    return { kind: 'stroke', erase: erase !== (tool === 'eraser'), points: [at] };
  return { kind: 'polygon', erase, points: [{ x: at.x, y: at.y }] };
}

/** A move of less than `spacing` adds nothing. */
export function extendGesture(tool: Tool, gesture: Gesture, to: Dab, spacing: number): Gesture {
  const first = gesture.points[0];
  const last = gesture.points[gesture.points.length - 1];
  if (gesture.kind === 'polygon' && tool === 'rectangle') {
    return { ...gesture, points: [first, { x: to.x, y: first.y }, { x: to.x, y: to.y }, { x: first.x, y: to.y }] };
  }
  if (Math.hypot(to.x - last.x, to.y - last.y) < spacing) return gesture;
  if (gesture.kind === 'stroke') return { ...gesture, points: [...gesture.points, to] };
  return { ...gesture, points: [...gesture.points, { x: to.x, y: to.y }] };
}

/** Whether the gesture's bounding box overlaps a picture of this size. A click beside the picture makes no edit. */
export function touches(gesture: Gesture, { width, height }: { width: number; height: number }): boolean {
  if (gesture.kind === 'polygon' && gesture.points.length < 3) return false;
  if (gesture.period) return true;
  const points: (Point & { radius?: number })[] = gesture.points;
  return (
    points.some(({ x, radius = 0 }) => x + radius > 0) &&
    points.some(({ x, radius = 0 }) => x - radius < width) &&
    points.some(({ y, radius = 0 }) => y + radius > 0) &&
    points.some(({ y, radius = 0 }) => y - radius < height)
  );
}
