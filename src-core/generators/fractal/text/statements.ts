import { MAX_BASE, MIN_BASE } from '../address';
import { FRACTAL_KINDS, type ColourLine, type FractalKind, type Token } from '../description';
import { MAX_COLOUR } from '../limits';
import { linesOf, sliceToken, quoted, TextError, wholeNumber, tokensOf } from './tokens';

export interface Production {
  left: Token;
  right: Token;
  /** The plain lines that follow it. */
  rest: Token[];
}

/** A text split into its statements, whose syntax all four kinds have in common. */
export interface Statements {
  kind: FractalKind;
  heading: Token;
  base?: { value: number; token: Token };
  start?: Token;
  colours: { colour: number; line: Token; content: Token }[];
  rules: Production[];
  /** Lines with no keyword that follow no rule. */
  plain: Token[];
}

const KEYWORD = /^(base|start|colou?r|depth|ramp)(?=\s|:|$)/i;

export function splitStatements(text: string): Statements {
  const [heading = { text: '', from: 0, to: 0 }, ...lines] = linesOf(text);
  const kind = FRACTAL_KINDS.find((candidate) => candidate === heading.text.toLowerCase());
  if (!kind)
    throw new TextError('The first line says what follows: expression, automaton, tiles or l-system.', heading);

  const statements: Statements = { kind, heading, colours: [], rules: [], plain: [] };
  let open: Production | undefined;
  for (const line of lines) {
    const arrow = /->|→/.exec(line.text);
    const keyword = KEYWORD.exec(line.text)?.[0].toLowerCase();
    if (keyword) {
      open = undefined;
      addStatement(statements, keyword, line);
    } else if (arrow) {
      open = {
        left: sliceToken(line, 0, arrow.index),
        right: sliceToken(line, arrow.index + arrow[0].length),
        rest: [],
      };
      statements.rules.push(open);
    } else (open?.rest ?? statements.plain).push(line);
  }
  return statements;
}

function addStatement(statements: Statements, keyword: string, line: Token): void {
  const token = sliceToken(line, keyword.length);
  if (keyword === 'depth' || keyword === 'ramp') {
    throw new TextError(`The ${keyword} is a setting, which only a saved file spells out. Remove this line.`, line);
  }
  if (keyword === 'base' || keyword === 'start') {
    if (statements[keyword]) throw new TextError(`The ${keyword} is given twice. Remove one.`, line);
    if (!token.text) throw new TextError(`Say what the ${keyword} is.`, line);
    if (keyword === 'start') statements.start = token;
    else statements.base = { value: wholeNumber(token, 'The base', MIN_BASE, MAX_BASE), token };
    return;
  }
  const colon = token.text.indexOf(':');
  if (colon < 0) throw new TextError('Write the number and a colon after the word, as in "colour 1:".', line);
  const colour = wholeNumber(sliceToken(token, 0, colon), 'A colour', 1, MAX_COLOUR);
  statements.colours.push({ colour, line, content: sliceToken(token, colon + 1) });
}

export function nameOf(token: Token): string {
  if (/^[\p{L}\d_]+$/u.test(token.text) && !KEYWORD.test(token.text)) return token.text;
  const reason = KEYWORD.test(token.text) ? `${quoted(token)} is a keyword. Choose another name.` : undefined;
  throw new TextError(reason ?? 'A name belongs here, made of letters and digits.', token);
}

export function namesOf(list: Token): Token[] {
  return tokensOf(list, /[^\s,]+/g).map((token) => ({ ...token, text: nameOf(token) }));
}

/** The colours of states or symbols. */
export function coloursOf(statements: Statements) {
  const colourLines = statements.colours.map(({ colour, line: { from, to }, content }): ColourLine => ({
    colour,
    from,
    to,
    names: namesOf(content),
  }));
  const colours = new Map<string, number>();
  for (const { colour, names } of colourLines) {
    for (const name of names) {
      if (colours.has(name.text)) throw new TextError(`${quoted(name)} has a colour already.`, name);
      colours.set(name.text, colour);
    }
  }
  return { colours, colourLines, topColour: topColourOf(colourLines.map(({ colour }) => colour)) };
}

export function topColourOf(colours: number[]): number {
  return colours.reduce((top, colour) => Math.max(top, colour), 1);
}

/** For the kinds whose rules take one line each. */
export function refuseLooseLines({ plain, rules }: Statements, example: string): void {
  const [loose] = [...plain, ...rules.flatMap(({ rest }) => rest)];
  if (loose) throw new TextError(`This line is no rule. Write one as "${example}".`, loose);
}
