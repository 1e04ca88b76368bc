import type { Orientation } from './orientation';

export const FRACTAL_KINDS = ['expression', 'automaton', 'tiles', 'l-system'] as const;
export type FractalKind = (typeof FRACTAL_KINDS)[number];

/** Characters `from` up to `to` of a text. */
export interface Span {
  from: number;
  to: number;
}

export interface Token extends Span {
  text: string;
}

export type Expression =
  | { kind: 'digits'; digits: number[] }
  | { kind: 'sequence' | 'either'; parts: Expression[] }
  | { kind: 'repeat'; part: Expression; optional: boolean; unbounded: boolean };

interface Coloured {
  /** The highest colour in the text, which takes the end of the ramp. Colour 0 is the background. */
  topColour: number;
}

export interface Expressions extends Coloured {
  kind: 'expression';
  base: number;
  layers: { colour: number; expression: Expression }[];
}

export interface Automaton extends Coloured {
  kind: 'automaton';
  base: number;
  starts: string[];
  colours: Map<string, number>;
  transitions: { source: string; digits: number[]; targets: string[] }[];
}

export interface Cell extends Span {
  /** An empty cell has none. */
  symbol?: string;
  orientation: Orientation;
}

export interface Tile extends Span {
  symbol: string;
  /** Row by row from the top, as they are written. */
  cells: Cell[];
}

export interface ColourLine extends Span {
  colour: number;
  names: Token[];
}

/** A matrix substitution system. Its parts keep their spans in the text, so that an edit can leave the rest alone. */
export interface TileSystem extends Coloured {
  kind: 'tiles';
  base: number;
  start: Cell;
  colours: Map<string, number>;
  colourLines: ColourLine[];
  tiles: Tile[];
}

/** A D0L system. With a base, generation k is cut to the square of base^k cells that starts under the turtle. */
export interface LSystem extends Coloured {
  kind: 'l-system';
  base?: number;
  axiom: string[];
  rules: Map<string, string[]>;
}

/** The kinds that describe a regular language of addresses. */
export type Regular = Expressions | Automaton | TileSystem;
export type Description = Regular | LSystem;
