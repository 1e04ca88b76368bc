import { digitsInWords, readDigit } from '../address';
import type { Expression, Expressions, Token } from '../description';
import { MAX_NESTING } from '../limits';
import { topColourOf, type Statements } from './statements';
import { quoted, TextError } from './tokens';

export function readExpressions({ heading, base, start, colours, rules, plain }: Statements): Expressions {
  const stray = start ?? rules.at(0)?.left;
  if (stray) throw new TextError('An expression has no start and no rules. Remove this line.', stray);
  const lines = [...plain.map((content) => ({ colour: 1, content })), ...colours];
  if (lines.length === 0) throw new TextError('Add an expression below, such as "colour 1: [012]*".', heading);
  const value = base?.value ?? 2;
  const layers = lines.map(({ colour, content }) => ({ colour, expression: parseExpression(content, value) }));
  return { kind: 'expression', base: value, layers, topColour: topColourOf(layers.map(({ colour }) => colour)) };
}

/** A recursive-descent parser for regular expressions over the digits of a base. */
export function parseExpression(source: Token, base: number): Expression {
  const { text, from } = source;
  const all = Array.from({ length: base * base }, (_, digit) => digit);
  const any: Expression = { kind: 'digits', digits: all };
  /** Always at a sign or at the end, never at a space. */
  let at = 0;
  skipSpaces();

  function skipSpaces(): void {
    while (at < text.length && text[at].trim() === '') at++;
  }

  function sees(choices: string): boolean {
    return at < text.length && choices.includes(text[at]);
  }

  function nextSign(): Token {
    const sign = String.fromCodePoint(text.codePointAt(at)!);
    const token = { text: sign, from: from + at, to: from + at + sign.length };
    at += sign.length;
    skipSpaces();
    return token;
  }

  function take(choices: string): Token | undefined {
    return sees(choices) ? nextSign() : undefined;
  }

  function either(nesting: number): Expression {
    const parts = [sequence(nesting)];
    while (take('|')) parts.push(sequence(nesting));
    return parts.length === 1 ? parts[0] : { kind: 'either', parts };
  }

  function sequence(nesting: number): Expression {
    const parts: Expression[] = [];
    while (at < text.length && !sees('|)')) parts.push(repeated(single(nesting)));
    return parts.length === 1 ? parts[0] : { kind: 'sequence', parts };
  }

  function repeated(part: Expression): Expression {
    let optional = false;
    let unbounded = false;
    for (let sign = take('*+?'); sign; sign = take('*+?')) {
      optional ||= sign.text !== '+';
      unbounded ||= sign.text !== '?';
      // As in other regular expressions, `+?` is a lazy `+`, which matches the same addresses.
      take('?');
    }
    return optional || unbounded ? { kind: 'repeat', part, optional, unbounded } : part;
  }

  function single(nesting: number): Expression {
    const open = take('(');
    if (open) {
      if (nesting >= MAX_NESTING) throw new TextError(`Brackets nest over the limit of ${MAX_NESTING} deep.`, open);
      const inner = either(nesting + 1);
      if (!take(')')) throw new TextError('This "(" is never closed.', open);
      return inner;
    }
    if (take('.')) return any;
    const set = take('[');
    if (!set) return { kind: 'digits', digits: [digit()] };
    const inverted = take('^') !== undefined;
    const listed = members(set);
    return { kind: 'digits', digits: all.filter((candidate) => listed.has(candidate) !== inverted) };
  }

  function members(open: Token): Set<number> {
    const listed = new Set<number>();
    while (!take(']')) {
      if (at === text.length) throw new TextError('This "[" is never closed.', open);
      const first = digit();
      const dash = take('-');
      const last = !dash ? first : at < text.length && !sees(']') ? digit() : -1;
      if (dash && last < first) throw new TextError('A range runs from a lower digit to a higher one.', dash);
      for (let member = first; member <= last; member++) listed.add(member);
    }
    if (listed.size === 0) throw new TextError('List some digits between "[" and "]".', open);
    return listed;
  }

  function digit(): number {
    const sign = nextSign();
    const value = readDigit(base, sign.text);
    if (value !== undefined) return value;
    if ('*+?'.includes(sign.text)) throw new TextError(`This ${quoted(sign)} follows nothing to repeat.`, sign);
    if ('{,'.includes(sign.text)) throw new TextError('Write a set of digits as [12].', sign);
    throw new TextError(`${quoted(sign)} is no digit. ${digitsInWords(base)}.`, sign);
  }

  const expression = either(0);
  if (at < text.length) throw new TextError('This ")" closes nothing.', nextSign());
  return expression;
}
