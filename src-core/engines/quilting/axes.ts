export type Axis = 'x' | 'y';

export const AXES = ['x', 'y'] as const;
/** The field of a `Size` that runs along an axis, and the one that runs across it. */
export const SIDE = { x: 'width', y: 'height' } as const;
export const BREADTH = { x: 'height', y: 'width' } as const;
