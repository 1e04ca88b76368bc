import type { z } from 'zod';
import type { Box, Point } from '../numeric/box';
import type { Wrap } from '../numeric/edges';
import type { Mask } from '../image/mask';
import type { Picture } from '../image/picture';
import type { Drawing } from '../image/source-map';
import type { Work } from '../runtime/work';

interface Described {
  title: string;
  description: string;
}

/**
 * An input of an operation. The first is the command's positional argument, and the others are flags.
 * A mask lies `over` the first of the named picture ports that is filled, and arrives at that picture's size.
 * A file that seems to mark most of the picture may be read the other way round, unless the mask `mayCoverMost`.
 */
export type Port = Described &
  (
    | { kind: 'picture'; optional?: true; readsValues?: true }
    | { kind: 'pictures'; min: number; max: number }
    | { kind: 'mask'; over: readonly string[]; mayCoverMost?: true }
  );

export type Ports = Record<string, Port>;

export type Inputs<Declared extends Ports = Ports> = { [Name in keyof Declared]: PortValue<Declared[Name]> };

type PortValue<P extends Port> = P extends { kind: 'mask' }
  ? Mask | undefined
  : P extends { kind: 'pictures' }
    ? Picture[]
    : P extends { optional: true }
      ? Picture | undefined
      : Picture;

/** Something measured about a result, for the status bar and for `--json`. */
export interface Figure {
  /** Its name in `--json`. */
  id: string;
  title: string;
  /** A list has one value for each input picture, or for each of `parts`. */
  value: number | number[];
  parts?: string[];
  unit?: string;
  /** The true value is at most this. */
  upperBound?: boolean;
}

export interface Outcome<LiveState = unknown> {
  drawing: Drawing;
  figures?: Figure[];
  /** The values that it used for parameters on Auto, by name, which their sliders show. */
  auto?: Record<string, number>;
  /** What the user should know, though nothing failed. */
  notices?: string[];
  /** Where the first input lies in the result, if the result is that input with changes. */
  frame?: Box;
  /** What the engine chose by itself, in the first input's pixels, for the artist to start from. */
  findings?: { lines: Point[][]; planes: Point[][]; sourceBox?: Box };
  /** Plain data from which the window draws other values of the operation's `liveParameters` by itself. */
  liveState?: LiveState;
}

export interface RunContext {
  seed: number;
  work: Work;
}

export interface Operation<
  Declared extends Ports = Ports,
  Schema extends z.ZodObject = z.ZodObject,
  LiveState = unknown,
> {
  /** `task.engine`, such as `heal.voter`. Projects store it, so it never changes. */
  id: `${string}.${string}`;
  /** The engine's name, in an artist's words. */
  title: string;
  /** What it suits, in one sentence. */
  summary: string;
  inputs: Declared;
  /** Its result is the same for every seed, so the window offers no variations. */
  ignoresSeed?: true;
  /** Parameters that change no pixel, so that a change to one leaves the step up to date. */
  cosmetic?: string[];
  /** Parameters on which the outcome's `liveState` does not depend. */
  liveParameters?: string[];
  /** Its previews equal the first input outside their source map's boxes, so only those parts are sent to the window. */
  editsInPlace?: true;
  /** What gets a tint of its own when the window shows where pixels came from. By default, each copied patch does. */
  tintOriginsBy?: 'input' | 'patch';
  /** It takes `textures` and `ratios`, so it can be exported as a sweep from the first texture to the second. */
  canSweep?: true;
  /** Every field has a default or is optional, and carries a `ParameterMeta`. */
  parameters: Schema;
  /** Imports its engine with `import()`, so that the window and other commands do not load it. */
  run(inputs: Inputs<Declared>, parameters: z.output<Schema>, context: RunContext): Promise<Outcome<LiveState>>;
  /** Whether the result tiles wherever the first input does. Without it, only a `tile` parameter makes a result tile. */
  keepsTiling?(parameters: z.output<Schema>): boolean;
  /** With `keepsTiling`: the edges that it treats as joined. A change that reaches any other ends the tiling there. */
  joinedEdges?(parameters: z.output<Schema>): Wrap;
  /** Whether it only retouches its first input, at that size, so that later steps can do without it. */
  canHide?(parameters: z.output<Schema>): boolean;
  /** What the user should be told of inputs that work, but are probably not what was meant. */
  warnings?(inputs: Inputs<Declared>, parameters: z.output<Schema>): string[];
  /** For a pattern whose colours hide its values: the settings that draw those in grey, for a port that `readsValues`. */
  withoutColours?(parameters: z.output<Schema>): z.output<Schema> | undefined;
  /** For an operation that fills a hole: its result, with all but the fill transparent. */
  isolateFill?(result: Picture, inputs: Inputs<Declared>, parameters: z.output<Schema>): Picture;
}

export function defineOperation<const Declared extends Ports, Schema extends z.ZodObject, LiveState>(
  operation: Operation<Declared, Schema, LiveState>,
): Operation<Declared, Schema, LiveState> {
  return operation;
}

export function taskOf(operationId: string): string {
  return operationId.split('.')[0];
}

export function engineOf(operationId: string): string {
  return operationId.split('.')[1];
}

/** How many pictures a port takes. */
export function pictureCount(port: Port): { min: number; max: number } {
  if (port.kind === 'pictures') return port;
  return port.kind === 'mask' ? { min: 0, max: 0 } : { min: port.optional ? 0 : 1, max: 1 };
}
