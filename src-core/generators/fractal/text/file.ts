import type { Ramp } from '../../../image/ramp';
import type { Token } from '../description';
import { MAX_TREE_DEPTH } from '../limits';
import { parseFractal } from './parse';
import { sliceToken, TextError, wholeNumber, tokensOf } from './tokens';

export const FRACTAL_EXTENSIONS = ['fractal', 'txt'];

/** A fractal's text, and the two settings that its file may spell out. */
export interface FractalFile {
  text: string;
  depth?: number;
  ramp?: Ramp;
}

const SETTING = /^[ \t]*(depth|ramp)(?!\S).*$/gim;

export function readFractalFile(content: string): FractalFile {
  const whole = content.replace(/\r\n?/g, '\n');
  const settings: Omit<FractalFile, 'text'> = {};
  try {
    for (const line of tokensOf({ text: whole, from: 0, to: whole.length }, SETTING)) {
      const [keyword] = tokensOf(line);
      // A colour may start with the sign that starts a comment.
      const value = sliceToken(line, keyword.to - line.from, line.text.search(/#(?![\da-f]{6}\b)|$/i));
      if (keyword.text.toLowerCase() === 'ramp') settings.ramp = readRamp(value);
      else settings.depth = wholeNumber(value, 'The depth', 0, MAX_TREE_DEPTH);
    }
  } catch (error) {
    throw error instanceof TextError ? error.within(whole) : error;
  }
  // The settings' lines are left empty, so that errors below them keep their line numbers.
  const text = whole.replace(SETTING, '');
  parseFractal(text);
  return { text: `${text.trim()}\n`, ...settings };
}

export function writeFractalFile({ text, depth, ramp }: FractalFile): string {
  const stops = ramp?.map(({ at, colour }, i) => colour.slice(1) + (at === i / (ramp.length - 1) ? '' : `@${at}`));
  const settings = [depth !== undefined && `depth ${depth}\n`, stops && `ramp ${stops.join(' ')}\n`].filter(Boolean);
  return `${text.trimEnd()}\n${settings.length > 0 ? '\n' : ''}${settings.join('')}`;
}

function readRamp(list: Token): Ramp {
  const stops = tokensOf(list, /[^\s,]+/g);
  if (stops.length < 2 || stops.length > 32) throw new TextError('A ramp has 2 to 32 colours.', list);
  return stops.map((stop, index) => {
    const [, digits, place] = /^#?([\da-f]{6})(?:@(.+))?$/i.exec(stop.text) ?? [];
    const at = place === undefined ? index / (stops.length - 1) : Number(place);
    if (digits && at >= 0 && at <= 1) return { at, colour: `#${digits.toLowerCase()}` };
    throw new TextError('Write a colour as cc8844, or with its place from 0 to 1 as cc8844@0.3.', stop);
  });
}
