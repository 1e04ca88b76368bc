import { InputError } from '../../runtime/errors';
import { lineAndColumn } from '../../generators/text-position';

const TOKEN =
  /[ \t\r\n]*("(?:[^"\\\0-\x1f]|\\["\\/bfnrt]|\\u[\da-fA-F]{4})*"|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?|true|false|null|[^]|$)/y; // eslint-disable-line no-control-regex
const MAX_NESTING = 32;

/** `JSON.parse` gives no position for some mistakes, so the text is checked first. */
export function parseJson(text: string): unknown {
  let token = '';
  let end = 0;
  const advance = () => {
    TOKEN.lastIndex = end;
    token = TOKEN.exec(text)?.[1] ?? '';
    end = TOKEN.lastIndex;
  };
  const take = (sign: string) => token === sign && (advance(), true);
  const isString = () => token.length > 1 && token.startsWith('"');

  function fail(fault: string): never {
    const { line, column } = lineAndColumn(text, end - token.length);
    throw new InputError(`At line ${line}, column ${column}, its JSON ${fault}.`);
  }

  function value(nesting: number): void {
    if (nesting > MAX_NESTING) fail(`is nested deeper than the limit of ${MAX_NESTING}`);
    const closing = take('{') ? '}' : take('[') ? ']' : undefined;
    if (!closing) return token.length > 1 || /\d/.test(token) ? advance() : fail('needs a value');
    if (take(closing)) return;
    do {
      if (closing === '}') {
        if (!isString()) fail('needs a name in double quotes');
        advance();
        if (!take(':')) fail('needs a colon');
      }
      value(nesting + 1);
    } while (take(','));
    if (!take(closing)) fail(`needs a comma or "${closing}"`);
  }

  advance();
  value(0);
  return token === '' ? JSON.parse(text) : fail('should have ended');
}
