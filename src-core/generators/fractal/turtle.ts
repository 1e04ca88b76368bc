import { InputError } from '../../runtime/errors';
import type { LSystem } from './description';
import { formatCount } from './limits';
import { paintOf } from './text/l-system';

/** A limit on the letters of all the rules in use, summed over the generations. */
const MAX_LETTERS = 3_000_000;

/** By heading, in quarter turns to the left: where the turtle's right-hand side points. */
export const COSINE = [1, 0, -1, 0];
export const SINE = [0, 1, 0, -1];

interface TurtleState {
  x: number;
  y: number;
  heading: number;
  /** Steps from the start, not counting branches that have been left. */
  walked: number;
}

/**
 * The path of a turtle that reads a word, starting at the origin and facing up. A letter's walk is memoized for each
 * generation, so the walks form a DAG, and the word itself, which grows exponentially, is never written out.
 */
export interface Walk {
  end: TurtleState;
  /** The colour that it paints at the origin, if it is a single F. */
  colour: number;
  /** The walks of those of its letters that paint something. */
  parts: (TurtleState & { walk: Walk })[];
  /** The bounding box of the cells that it paints, and the most steps taken before any of them. */
  left: number;
  right: number;
  bottom: number;
  top: number;
  farthest: number;
  /** How many walks a full traversal of it visits: 0 if it paints nothing. */
  visits: number;
}

const ORIGIN: TurtleState = { x: 0, y: 0, heading: 0, walked: 0 };
const UNPAINTED = { left: Infinity, right: -Infinity, bottom: Infinity, top: -Infinity, farthest: 0, visits: 0 };
const ONE_CELL = { left: 0, right: 0, bottom: 0, top: 0, farthest: 0, visits: 1 };

/** Gives the walk of any generation. */
export function walksOf({ axiom, rules }: LSystem, checkpoint: () => void): (generation: number) => Walk {
  const cache: Map<string, Walk>[] = [];
  let letters = 0;

  function walkOfLetter(letter: string, generation: number): Walk {
    const rule = generation > 0 ? rules.get(letter) : undefined;
    const walks = (cache[rule ? generation : 0] ??= new Map());
    const walk = walks.get(letter) ?? (rule ? walkOfWord(rule, generation - 1) : walkOfCommand(letter));
    walks.set(letter, walk);
    return walk;
  }

  function walkOfWord(word: string[], generation: number): Walk {
    checkpoint();
    if ((letters += word.length) > MAX_LETTERS) {
      throw new InputError(
        `Over all depths, the rules come to more than the limit of ${formatCount(MAX_LETTERS)} letters. Lower the depth, or shorten them.`,
      );
    }
    const whole: Walk = { end: ORIGIN, colour: 0, parts: [], ...UNPAINTED };
    const stack: TurtleState[] = [];
    for (const letter of word) {
      if (letter === '[') stack.push(whole.end);
      else if (letter === ']') whole.end = stack.pop() ?? ORIGIN;
      else append(whole, walkOfLetter(letter, generation));
    }
    if (whole.visits > 0) whole.visits++;
    return whole;
  }
  return (generation) => walkOfWord(axiom, generation);
}

function walkOfCommand(letter: string): Walk {
  const colour = paintOf(letter);
  const steps = colour > 0 || letter === 'f' ? 1 : 0;
  const heading = letter === '+' ? 1 : letter === '-' ? 3 : 0;
  return { end: { x: 0, y: steps, heading, walked: steps }, colour, parts: [], ...(colour > 0 ? ONE_CELL : UNPAINTED) };
}

function append(whole: Walk, walk: Walk): void {
  const { x, y, heading, walked } = whole.end;
  const [cosine, sine] = [COSINE[heading], SINE[heading]];
  const place = (across: number, up: number) => ({
    x: x + cosine * across - sine * up,
    y: y + sine * across + cosine * up,
  });
  if (walk.visits > 0) {
    const [a, b] = [place(walk.left, walk.bottom), place(walk.right, walk.top)];
    whole.left = Math.min(whole.left, a.x, b.x);
    whole.right = Math.max(whole.right, a.x, b.x);
    whole.bottom = Math.min(whole.bottom, a.y, b.y);
    whole.top = Math.max(whole.top, a.y, b.y);
    whole.farthest = Math.max(whole.farthest, walked + walk.farthest);
    whole.visits += walk.visits;
    whole.parts.push({ x, y, heading, walked, walk });
  }
  const { end } = walk;
  const to = place(end.x, end.y);
  whole.end = { x: to.x, y: to.y, heading: (heading + end.heading) & 3, walked: walked + end.walked };
}
