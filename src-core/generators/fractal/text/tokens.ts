import { InputError } from '../../../runtime/errors';
import { lineAndColumn } from '../../text-position';
import type { Span, Token } from '../description';

/** A mistake in a fractal's text, and where it is. */
export class TextError extends InputError {
  constructor(
    readonly reason: string,
    readonly span: Span,
    place = `Character ${span.from + 1}`,
  ) {
    super(`${place}: ${reason}`);
  }

  /** The same error, with its position as a line and a column. */
  within(text: string): TextError {
    const { line, column } = lineAndColumn(text, this.span.from);
    return new TextError(this.reason, this.span, `Line ${line}, column ${column}`);
  }
}

/** Every match of a global pattern, with its place in the whole text. */
export function tokensOf({ text, from }: Token, pattern = /\S+/g): Token[] {
  return Array.from(text.matchAll(pattern), ({ 0: found, index }) => ({
    text: found,
    from: from + index,
    to: from + index + found.length,
  }));
}

/** A part of a token, without the spaces around it. */
export function sliceToken(token: Token, start: number, end = token.text.length): Token {
  const part = token.text.slice(start, end);
  const text = part.trim();
  const from = token.from + start + (text ? part.length - part.trimStart().length : 0);
  return { text, from, to: from + text.length };
}

/** The lines that are not blank, without their comments. */
export function linesOf(text: string): Token[] {
  return tokensOf({ text, from: 0, to: text.length }, /[^\r\n]+/g)
    .map((line) => sliceToken(line, 0, line.text.includes('#') ? line.text.indexOf('#') : undefined))
    .filter((line) => line.text);
}

export function quoted({ text }: Token): string {
  return `"${text.length > 24 ? `${text.slice(0, 24)}…` : text}"`;
}

export function wholeNumber(token: Token, what: string, min: number, max: number): number {
  const value = /^\d+$/.test(token.text) ? Number(token.text) : NaN;
  if (value >= min && value <= max) return value;
  throw new TextError(`${what} is a whole number from ${min} to ${max}.`, token);
}
