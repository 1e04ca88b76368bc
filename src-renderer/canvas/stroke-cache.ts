import type { Gesture } from '#core/image/gesture-shapes';
import type { Size } from '#core/numeric/box';
import { drawGesture } from './draw-gesture';
import type { Placement } from './tile-layer';

type Stroke = Extract<Gesture, { kind: 'stroke' }>;

/** Keeps the shape of the stroke that is being drawn, so that a frame adds only what is new. */
export class StrokeCache {
  private key = '';
  private count = 0;
  private last = '';

  constructor(private readonly context: CanvasRenderingContext2D) {}

  /** A canvas of this size, on which the stroke is opaque whether or not it erases. */
  shapeOf(stroke: Stroke, placement: Placement, { width, height }: Size): HTMLCanvasElement {
    const { context } = this;
    const { points } = stroke;
    const key = JSON.stringify([points[0], stroke.period, placement, width, height]);
    if (key !== this.key || JSON.stringify(points[this.count - 1]) !== this.last) {
      if (context.canvas.width !== width || context.canvas.height !== height)
        Object.assign(context.canvas, { width, height });
      context.reset();
      context.setTransform(placement.scale, 0, 0, placement.scale, placement.x, placement.y);
      this.count = 0;
    }
    if (points.length > this.count)
      drawGesture(context, { ...stroke, erase: false, points: points.slice(Math.max(0, this.count - 1)) });
    [this.key, this.count, this.last] = [key, points.length, JSON.stringify(points.at(-1))];
    return context.canvas;
  }
}
