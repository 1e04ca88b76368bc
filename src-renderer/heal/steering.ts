import { computed, type ComputedRef } from 'vue';
import { transformOf } from '#core/image/copy-from';
import type { Box, Point } from '#core/numeric/box';
import { project } from '#core/numeric/matrix3';
import type { ParameterValues } from '#core/operations/parameters';
import type { Step } from '#core/project/document';
import type { Copy } from '../canvas/scene';
import { useEditing } from '../stores/editing';
import { useHeal } from './store';

/** Converts between the photo's pixels and the viewport's. */
export interface PhotoSpace {
  toScreen(point: Point): Point;
  toPhoto(point: Point): Point;
}

/** The step's parameters, with those of a drag that has not been stored yet. */
export function useSteeredValues(step: () => Step | undefined): ComputedRef<ParameterValues> {
  const heal = useHeal();
  const editing = useEditing();
  return computed(() => {
    const current = step();
    return { ...(current && editing.parametersOf(current)), ...heal.dragged };
  });
}

/** How a step with `from` places its source, about the middle of its hole. */
export function copyOf(values: ParameterValues, pivot: Point): Copy | undefined {
  const { from, fromRotation = 0, fromScale = 1, fromMirror = false } = values;
  if (!from) return undefined;
  return {
    pivot,
    from: from as Point,
    rotation: Number(fromRotation),
    scale: Number(fromScale),
    mirror: fromMirror === true,
  };
}

/** Where a point of the result is copied from, for a hole in this box. */
export function sourceOf({ x, y }: Point, hole: Box, { from, rotation = 0, scale = 1, mirror = false }: Copy): Point {
  return project(transformOf(hole, { offset: from, rotation, scale, mirror }), x, y);
}

export const rounded = ({ x, y }: Point): Point => ({ x: Math.round(x), y: Math.round(y) });
export const closed = (corners: Point[]): Point[] => [...corners, corners[0]];
