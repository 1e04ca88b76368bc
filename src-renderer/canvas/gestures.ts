import type { Point } from '#core/numeric/box';
import type { Dab, Gesture } from '#core/image/mask-edits';

export type Tool = 'brush' | 'eraser' | 'lasso' | 'rectangle';

/** The lightest touch of a pen still paints this much of the brush's size. */
const LEAST_PRESSURE = 0.15;

export function brushRadius(
  size: number,
  { pointerType, pressure }: Pick<PointerEvent, 'pointerType' | 'pressure'>,
): number {
  return (size / 2) * (pointerType === 'pen' ? LEAST_PRESSURE + (1 - LEAST_PRESSURE) * pressure : 1);
}

export function beginGesture(tool: Tool, at: Dab, erase: boolean): Gesture {
  if (tool === 'brush' || tool === 'eraser')
    return { kind: 'stroke', erase: erase !== (tool === 'eraser'), points: [at] };
  return { kind: 'polygon', erase, points: [{ x: at.x, y: at.y }] };
}

/** A move of less than `spacing` adds nothing. */
export function extendGesture(tool: Tool, gesture: Gesture, to: Dab, spacing: number): Gesture {
  const [first, last] = [gesture.points[0], gesture.points[gesture.points.length - 1]];
  if (gesture.kind === 'polygon' && tool === 'rectangle') {
    return { ...gesture, points: [first, { x: to.x, y: first.y }, { x: to.x, y: to.y }, { x: first.x, y: to.y }] };
  }
  if (Math.hypot(to.x - last.x, to.y - last.y) < spacing) return gesture;
  if (gesture.kind === 'stroke') return { ...gesture, points: [...gesture.points, to] };
  return { ...gesture, points: [...gesture.points, { x: to.x, y: to.y }] };
}

export function shiftGesture(gesture: Gesture, by: Point): Gesture {
  const points = gesture.points.map((point) => ({ ...point, x: point.x + by.x, y: point.y + by.y }));
  return { ...gesture, points } as Gesture;
}

/** Whether it can mark anything in a picture of this size. A stray click beside the picture is no edit. */
export function touches(gesture: Gesture, { width, height }: { width: number; height: number }): boolean {
  if (gesture.kind === 'polygon' && gesture.points.length < 3) return false;
  const points: (Point & { radius?: number })[] = gesture.points;
  return (
    points.some(({ x, radius = 0 }) => x + radius > 0) &&
    points.some(({ x, radius = 0 }) => x - radius < width) &&
    points.some(({ y, radius = 0 }) => y + radius > 0) &&
    points.some(({ y, radius = 0 }) => y - radius < height)
  );
}
