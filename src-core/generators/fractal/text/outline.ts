import { MAX_BASE, MIN_BASE } from '../address';
import { KINDS, type ColourLine, type Kind, type Word } from '../description';
import { MAX_COLOUR } from '../limits';
import { linesOf, partOf, quoted, TextError, wholeNumber, wordsOf } from './words';

export interface Rule {
  left: Word;
  right: Word;
  /** The plain lines that follow it. */
  rest: Word[];
}

/** A text sorted into its statements, which all four kinds spell alike. */
export interface Outline {
  kind: Kind;
  heading: Word;
  base?: { value: number; word: Word };
  start?: Word;
  colours: { colour: number; line: Word; content: Word }[];
  rules: Rule[];
  /** Lines with no keyword that follow no rule. */
  plain: Word[];
}

const KEYWORD = /^(base|start|colou?r|depth|ramp)(?=\s|:|$)/i;

export function outlineOf(text: string): Outline {
  const [heading = { text: '', from: 0, to: 0 }, ...lines] = linesOf(text);
  const kind = KINDS.find((candidate) => candidate === heading.text.toLowerCase());
  if (!kind)
    throw new TextError('The first line says what follows: expression, automaton, tiles or l-system.', heading);

  const outline: Outline = { kind, heading, colours: [], rules: [], plain: [] };
  let open: Rule | undefined;
  for (const line of lines) {
    const arrow = /->|→/.exec(line.text);
    const keyword = KEYWORD.exec(line.text)?.[0].toLowerCase();
    if (keyword) {
      open = undefined;
      addStatement(outline, keyword, line);
    } else if (arrow) {
      open = { left: partOf(line, 0, arrow.index), right: partOf(line, arrow.index + arrow[0].length), rest: [] };
      outline.rules.push(open);
    } else (open?.rest ?? outline.plain).push(line);
  }
  return outline;
}

function addStatement(outline: Outline, keyword: string, line: Word): void {
  const word = partOf(line, keyword.length);
  if (keyword === 'depth' || keyword === 'ramp') {
    throw new TextError(`The ${keyword} is a setting, which only a saved file spells out. Remove this line.`, line);
  }
  if (keyword === 'base' || keyword === 'start') {
    if (outline[keyword]) throw new TextError(`The ${keyword} is given twice. Remove one.`, line);
    if (!word.text) throw new TextError(`Say what the ${keyword} is.`, line);
    if (keyword === 'start') outline.start = word;
    else outline.base = { value: wholeNumber(word, 'The base', MIN_BASE, MAX_BASE), word };
    return;
  }
  const colon = word.text.indexOf(':');
  if (colon < 0) throw new TextError('Write the number and a colon after the word, as in "colour 1:".', line);
  const colour = wholeNumber(partOf(word, 0, colon), 'A colour', 1, MAX_COLOUR);
  outline.colours.push({ colour, line, content: partOf(word, colon + 1) });
}

export function nameOf(word: Word): string {
  if (/^[\p{L}\d_]+$/u.test(word.text) && !KEYWORD.test(word.text)) return word.text;
  const reason = KEYWORD.test(word.text) ? `${quoted(word)} is a keyword. Choose another name.` : undefined;
  throw new TextError(reason ?? 'A name belongs here, made of letters and digits.', word);
}

export function namesOf(list: Word): Word[] {
  return wordsOf(list, /[^\s,]+/g).map((word) => ({ ...word, text: nameOf(word) }));
}

/** The colours of states or symbols. */
export function coloursOf(outline: Outline) {
  const colourLines = outline.colours.map(({ colour, line: { from, to }, content }): ColourLine => ({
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
export function refuseLooseLines({ plain, rules }: Outline, example: string): void {
  const [loose] = [...plain, ...rules.flatMap(({ rest }) => rest)];
  if (loose) throw new TextError(`This line is no rule. Write one as "${example}".`, loose);
}
