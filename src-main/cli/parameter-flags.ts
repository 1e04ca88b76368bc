import { InvalidArgumentError, Option } from 'commander';
import type { Point } from '#core/numeric/box';
import type { Ramp } from '#core/image/ramp';
import { strokesSchema } from '#core/operations/fields';
import type { Parameter } from '#core/operations/parameters';
import { flagOf, negatedFlag, toNumber } from './flags';

const STROKE_UNITS =
  'textures count from 1, and RADIUS, X and Y are not pixels but fractions of the result, from 0 to 1';

/** The flags of one parameter. They have no default, so that only what the user gave reaches the operation. */
export function optionsFor(parameter: Parameter, help: string): Option[] {
  const flag = flagOf(parameter.name);
  if (parameter.kind === 'lines') return [lineOption(parameter, help)];
  if (parameter.kind === 'switch') {
    return [new Option(flag, help), new Option(negatedFlag(flag)).hideHelp()];
  }
  if (parameter.kind === 'choice') {
    // A choice that is off by default is also a switch: `--tile` alone takes its first real value.
    const [off, on] = parameter.choices;
    const isSwitch = off === 'none' && parameter.default === off;
    const option = new Option(isSwitch ? `${flag} [choice]` : `${flag} <choice>`, help).choices(parameter.choices);
    return [isSwitch ? option.preset(on) : option];
  }
  if (parameter.kind === 'document') return [new Option(`${flag} <file>`, help)];
  if (parameter.kind === 'text') return [new Option(`${flag} <text>`, help)];
  if (parameter.kind === 'ramp') return [new Option(`${flag} <COLOUR[@PLACE],…>`, help).argParser(parseRamp)];
  if (parameter.kind === 'colour') return [new Option(`${flag} <COLOUR>`, help).argParser(parseColour)];
  const { shape, example, parse } = SYNTAX[parameter.kind];
  const parser = (text: string, earlier: unknown) => {
    if (parameter.whenUnset && text.toLowerCase() === 'auto') return null;
    // Weights have any sum, so `70%` is as good as `70`.
    const numbers = splitList(parameter.kind === 'ratios' ? text.replaceAll('%', '') : text, /[,x×:/]/i).map(toNumber);
    const value = numbers.every(Number.isFinite) ? parse(numbers) : undefined;
    if (value === undefined) throw new InvalidArgumentError(`Write it as ${shape}, such as ${example}.`);
    if (parameter.kind === 'strokes' && !strokesSchema.safeParse([value]).success) {
      throw new InvalidArgumentError(`In a stroke, ${STROKE_UNITS}, as in ${example}.`);
    }
    return parameter.kind === 'strokes' || parameter.kind === 'places'
      ? [...(Array.isArray(earlier) ? earlier : []), value]
      : value;
  };
  return [new Option(`${flag} <${shape}>`, help).argParser(parser)];
}

function lineOption({ name }: Parameter, help: string): Option {
  const option = new Option(`${flagOf(name)} <X,Y,X,Y[,X,Y…]>`, help).argParser((text, earlier: Point[][] = []) => {
    const numbers = text
      .trim()
      .split(/\s*[,\s]\s*/)
      .map(toNumber);
    if (numbers.length < 4 || numbers.length % 2 > 0 || !numbers.every(Number.isFinite)) {
      throw new InvalidArgumentError('Write it as two or more points, such as 10,20,300,40.');
    }
    return [...earlier, toPoints(numbers)];
  });
  option.attributeName = () => name;
  return option;
}

/** The kinds whose flag adds one item to a list, with the item's name. */
const REPEATED: Partial<Record<Parameter['kind'], string>> = {
  lines: 'line',
  places: 'place',
  strokes: `stroke; ${STROKE_UNITS}`,
};

export function helpFor(parameter: Parameter): string {
  const range = 'min' in parameter ? [parameter.min, 'to', parameter.max, parameter.unit].join(' ').trim() : undefined;
  const plain = typeof parameter.default === 'object' ? undefined : parameter.default;
  const fallback = parameter.whenUnset?.toLowerCase() ?? plain;
  const repeats = REPEATED[parameter.kind] && `give it once for each ${REPEATED[parameter.kind]}`;
  const unlessOff = `on, unless ${negatedFlag(flagOf(parameter.name))}`;
  const unset = fallback === true ? unlessOff : fallback !== undefined && fallback !== false && `default: ${fallback}`;
  const facts = [range, repeats, unset].filter(Boolean).join('; ');
  return facts ? `${parameter.description} (${facts})` : parameter.description;
}

const list = (numbers: number[]) => numbers;

const SYNTAX = {
  number: {
    shape: 'N',
    example: '2 or 0.5',
    parse: (numbers: number[]) => (numbers.length === 1 ? numbers[0] : undefined),
  },
  ratios: { shape: 'A,B,C', example: '50,30,20', parse: list },
  perPicture: { shape: 'A,B,C', example: '1,0.5,2', parse: list },
  size: {
    shape: 'WxH',
    example: '1024x768',
    parse: ([width, height = width, ...more]: number[]) => (more.length > 0 ? undefined : { width, height }),
  },
  margins: {
    shape: 'LEFT,TOP,RIGHT,BOTTOM',
    example: '0,0,200,0',
    parse(numbers: number[]) {
      const [left, top = left, right = left, bottom = top] = numbers;
      return [1, 2, 4].includes(numbers.length) ? { left, top, right, bottom } : undefined;
    },
  },
  region: {
    shape: 'X,Y,WxH',
    example: '40,60,256x256',
    parse: ([x, y, width, height, ...more]: number[]) =>
      height !== undefined && more.length === 0 ? { x, y, width, height } : undefined,
  },
  offset: {
    shape: 'DX,DY',
    example: '200,-30',
    parse: (numbers: number[]) => (numbers.length === 2 ? toPoints(numbers)[0] : undefined),
  },
  corners: {
    shape: 'X,Y,X,Y,X,Y,X,Y',
    example: '10,20,500,0,510,400,0,380',
    parse: (numbers: number[]) => (numbers.length === 8 ? toPoints(numbers) : undefined),
  },
  /** One place. The flag is given once for each. */
  places: {
    shape: 'X,Y',
    example: '120,45',
    parse: (numbers: number[]) => (numbers.length === 2 ? toPoints(numbers)[0] : undefined),
  },
  /** One stroke. The flag is given once for each. */
  strokes: {
    shape: 'TEXTURE,RADIUS,X,Y[,X,Y]',
    example: '2,0.1,0.2,0.5,0.8,0.5',
    parse: ([texture, radius, ...places]: number[]) =>
      places.length > 0 && places.length % 2 === 0 ? { texture, radius, points: toPoints(places) } : undefined,
  },
};

/** White space separates too, as PowerShell hands `60,40` over as `60 40`. */
function splitList(text: string, separator: RegExp): string[] {
  return text.split(separator).flatMap((part) => part.trim().split(/\s+/));
}

function parseColour(text: string): string {
  const digits = /^\s*#?([\da-f]{6}|[\da-f]{3})\s*$/i.exec(text)?.[1];
  if (!digits) throw new InvalidArgumentError('Write it in hexadecimal, such as c08040.');
  return `#${digits.length === 3 ? digits.replace(/./g, '$&$&') : digits}`.toLowerCase();
}

function parseRamp(text: string): Ramp {
  return splitList(text, /,/).map((stop, index, all) => {
    const [, digits, place] = /^\s*#?([\da-f]{6}|[\da-f]{3})(?:@(.*))?\s*$/i.exec(stop) ?? [];
    const at = place === undefined ? index / (all.length - 1) : toNumber(place);
    if (!digits || all.length < 2 || !(at >= 0 && at <= 1)) {
      throw new InvalidArgumentError('Give two or more colours, and places from 0 to 1, such as 000,c84@0.3,fff.');
    }
    return { at, colour: parseColour(digits) };
  });
}

function toPoints(numbers: number[]): Point[] {
  return Array.from({ length: numbers.length / 2 }, (_, i) => ({ x: numbers[2 * i], y: numbers[2 * i + 1] }));
}
