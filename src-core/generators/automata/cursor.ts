import { InputError } from '../../runtime/errors';
import { lineAndColumn } from '../text-position';

/** A mistake in a text, at a place that an editor can mark. */
export class ParseError extends InputError {
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}

/** A scanner for recursive-descent parsers. Its errors name the position in the text. */
export class Cursor {
  at = 0;

  /** `subject` starts the sentence of an error: "The rule", say. */
  constructor(
    readonly text: string,
    private readonly subject: string,
  ) {}

  get done(): boolean {
    return this.at >= this.text.length;
  }

  /** Moves past a match of `pattern`, which must be sticky, and gives it. */
  take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text)?.[0];
    this.at += match?.length ?? 0;
    return match;
  }

  expect(pattern: RegExp, what: string): string {
    return this.take(pattern) ?? this.unexpected(what);
  }

  number(what: string, min: number, max: number): number {
    const start = this.at;
    const digits = this.expect(/-?\d{1,16}/y, what);
    const value = Number(digits);
    return value >= min && value <= max ? value : this.fail(`${what} is ${min} to ${max}, not ${digits}`, start);
  }

  unexpected(what: string): never {
    const found = this.done ? 'the end' : /[\r\n]/.test(this.text[this.at]) ? 'the end of the line' : undefined;
    return this.fail(`expected ${what}, but found ${found ?? JSON.stringify(this.text[this.at])}`);
  }

  fail(problem: string, at = this.at): never {
    const { line, column } = lineAndColumn(this.text, at);
    const place = /[\r\n]/.test(this.text) ? `line ${line}, column ${column}` : `character ${column}`;
    throw new ParseError(`${this.subject} is wrong at ${place}: ${problem}.`, at);
  }
}
