import type { LSystem, Token } from '../description';
import { MAX_COLOUR } from '../limits';
import { refuseLooseLines, topColourOf, type Statements } from './statements';
import { quoted, TextError, tokensOf } from './tokens';

const EXAMPLE = 'A -> F[+A]A';
const LETTER = /^\p{L}\d*$/u;

/** `F` paints colour 1, `F2` colour 2, and so on. Other letters give 0. */
export function paintOf(letter: string): number {
  return /^F\d*$/.test(letter) ? Number(letter.slice(1) || 1) : 0;
}

export function readLSystem(statements: Statements): LSystem {
  refuseLooseLines(statements, EXAMPLE);
  const [coloured] = statements.colours;
  if (coloured) throw new TextError('Here F paints colour 1, F2 colour 2, and so on. Remove this line.', coloured.line);
  const start = statements.start ?? statements.rules.at(0)?.left;
  if (!start) throw new TextError(`Add a rule below, such as "${EXAMPLE}".`, statements.heading);

  const rules = new Map<string, string[]>();
  for (const { left, right } of statements.rules) {
    if (!LETTER.test(left.text)) throw new TextError('One letter stands before the arrow, such as A or A12.', left);
    const [letter] = readLetters(left);
    if (rules.has(letter)) throw new TextError(`${quoted(left)} has a rule already. F and f are two letters.`, left);
    rules.set(letter, readLetters(right));
  }
  const axiom = readLetters(start);
  const topColour = topColourOf([axiom, [...rules.keys()], ...rules.values()].flat().map(paintOf));
  return { kind: 'l-system', base: statements.base?.value, topColour, axiom, rules };
}

function readLetters(word: Token): string[] {
  const open: Token[] = [];
  const letters = tokensOf(word, /\p{L}\d*|\S/gu).map((sign) => {
    const text = sign.text.replace('−', '-');
    if (text === '[') open.push(sign);
    else if (text === ']') {
      if (!open.pop()) throw new TextError('This "]" closes nothing.', sign);
    } else if (text !== '+' && text !== '-' && !LETTER.test(text)) {
      throw new TextError(`${quoted(sign)} means nothing to the turtle. Use letters, +, -, [ and ].`, sign);
    } else if (/^F0/.test(text) || paintOf(text) > MAX_COLOUR) {
      throw new TextError(`The colours run from F1 to F${MAX_COLOUR}.`, sign);
    }
    return text === 'F1' ? 'F' : text;
  });
  if (open.length > 0) throw new TextError('This "[" is not closed on its line.', open[open.length - 1]);
  return letters;
}
