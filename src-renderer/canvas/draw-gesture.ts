import { shapesOf, type Gesture } from '#core/image/gesture-shapes';

/** Draws the shape that `editMask` gives a gesture, as a preview until the main process has updated the mask. */
export function drawGesture(context: CanvasRenderingContext2D, gesture: Gesture): void {
  for (const shape of shapesOf(gesture)) drawShape(context, shape);
}

function drawShape(context: CanvasRenderingContext2D, gesture: Gesture): void {
  context.globalCompositeOperation = gesture.erase ? 'destination-out' : 'source-over';
  context.beginPath();
  if (gesture.kind === 'polygon') {
    for (const { x, y } of gesture.points) context.lineTo(x, y);
    return context.fill();
  }
  // Each segment is a capsule. All wind the same way, so one non-zero fill gives their union.
  gesture.points.forEach((to, i) => {
    const from = gesture.points[Math.max(0, i - 1)];
    const angle = Math.atan2(to.y - from.y, to.x - from.x);
    context.moveTo(to.x + to.radius * Math.sin(angle), to.y - to.radius * Math.cos(angle));
    context.arc(to.x, to.y, to.radius, angle - Math.PI / 2, angle + Math.PI / 2);
    context.arc(from.x, from.y, from.radius, angle + Math.PI / 2, angle + 1.5 * Math.PI);
    context.closePath();
  });
  context.fill();
}
