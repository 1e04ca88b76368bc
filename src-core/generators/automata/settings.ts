import type { Point, Size } from '../../numeric/box';
import type { Ramp } from '../../image/ramp';

/** A stroke of the brush, made once the automaton has taken `step` steps. Its path is in cells. */
export interface CellStroke {
  step: number;
  state: number;
  /** In cells. A brush of 1 paints a single cell. */
  width: number;
  path: Point[];
}

export interface Settings {
  rule?: string;
  /** The text of a `.rule` file. */
  table?: string;
  /** The text of an RLE file. */
  cells?: string;
  steps: number;
  size?: Size;
  edges: 'wrap' | 'dead' | 'open';
  start: 'auto' | 'cell' | 'random' | 'empty';
  density?: number;
  patch?: number;
  symmetry: 'none' | 'mirror' | 'kaleidoscope';
  strokes?: CellStroke[];
  colourBy: 'state' | 'age' | 'rings' | 'trails';
  span?: number;
  shape: 'squares' | 'dots' | 'hexagons';
  cellSize?: number;
  gap: number;
  ramp: Ramp;
}
