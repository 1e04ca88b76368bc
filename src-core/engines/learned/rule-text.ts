// The rule file. docs/papers/craiu-lee.md describes it.
import { InputError } from '../../runtime/errors';
import { DIRECTIONS, MAX_CASES, MAX_CELL_SIZE, MAX_COLOURS, MAX_EXTENT, neighboursOf } from './rule';
import type { Case, Condition, LearnedRule } from './rule';

const VERSION = 1;
const SETTINGS = ['colours', 'rows', 'radius', 'cell-size', 'direction', 'balance'];
/** Percentages keep this many decimals. */
const DECIMALS = 3;

export function formatRule(rule: LearnedRule): string {
  const lines = [
    `mottle-rule ${VERSION}`,
    `colours ${rule.palette.join(' ')}`,
    `rows ${rule.rows}`,
    `radius ${rule.radius}`,
    `cell-size ${rule.cellSize}`,
    `direction ${rule.direction}`,
    `balance ${rule.balanced ? 'on' : 'off'}`,
    '',
    '// neighbours: the chance of each colour in percent (times seen)',
    ...rule.cases.map(({ when, chances, seen }) => {
      return `${formatConditions(when, rule)}: ${roundedPercentages(chances).join(' ')} (${seen})`;
    }),
    ...(rule.start.length > 0 ? ['', ...rule.start.map((row) => `start ${row}`)] : []),
  ];
  return `${lines.join('\n')}\n`;
}

/** The rule with the chances that its file would hold, so that saving it changes no pixel. */
export function asSaved(rule: LearnedRule): LearnedRule {
  const rounded = (chances: number[]) => roundedPercentages(chances).map((percentage) => percentage / 100);
  return { ...rule, cases: rule.cases.map((each) => ({ ...each, chances: rounded(each.chances) })) };
}

/** Checks a rule's text, and gives it as Mottle writes it. */
export function tidyRule(text: string): string {
  return formatRule(parseRule(text));
}

export function parseRule(text: string): LearnedRule {
  const [header, ...lines] = text
    .split(/\r\n|\r|\n/)
    .map((line, i) => ({
      number: i + 1,
      text: line
        .replace(/\/\/.*/, '')
        .trim()
        .toLowerCase(),
    }))
    .filter((line) => line.text !== '');
  const version = header?.text.match(/^mottle-rule\s+(\d+)$/)?.[1];
  if (!version)
    throw new InputError(`This is not a rule, which starts with "mottle-rule ${VERSION}". Save one with mottle learn.`);
  if (Number(version) !== VERSION) {
    throw new InputError(`This rule has version ${version}, and this Mottle reads version ${VERSION}. Update Mottle.`);
  }

  const settings = new Map<string, Line>();
  const caseLines: Line[] = [];
  const startLines: Line[] = [];
  for (const line of lines) {
    const [name] = line.text.split(/[\s:]/);
    const value = { ...line, text: line.text.slice(name.length).replace(/^\s*:?\s*/, '') };
    const setting = name === 'colors' ? 'colours' : name;
    if (settings.has(setting)) fail(line, `"${name}" is given twice. Keep one`);
    if (SETTINGS.includes(setting)) settings.set(setting, value);
    else if (name === 'start') startLines.push(value);
    else if (line.text.includes(':')) caseLines.push(line);
    else fail(line, `${quote(line.text)} is not a setting, nor a case such as "010: 25 75"`);
  }
  const setting = (name: string, fallback?: string) => {
    const line = settings.get(name) ?? (fallback && { number: 0, text: fallback });
    if (!line) throw new InputError(`The rule has no "${name}" line. Add one.`);
    return line;
  };
  const shape = {
    palette: parsePalette(setting('colours')),
    rows: parseWhole(setting('rows'), MAX_EXTENT),
    radius: parseWhole(setting('radius'), MAX_EXTENT),
    cellSize: parseWhole(setting('cell-size', '1'), MAX_CELL_SIZE),
    direction: parseChoice(setting('direction', 'down'), DIRECTIONS),
    balanced: parseChoice(setting('balance', 'off'), ['on', 'off']) === 'on',
  };
  if (caseLines.length === 0 || caseLines.length > MAX_CASES) {
    throw new InputError(`A rule has 1 to ${MAX_CASES} cases, such as "010: 25 75". This one has ${caseLines.length}.`);
  }
  if (startLines.length > 0 && startLines.length !== shape.rows) {
    fail(startLines[0], `there are ${startLines.length} start rows for a rule of ${shape.rows}. Give all or none`);
  }
  const digits = new RegExp(`^[0-${shape.palette.length - 1}]+$`);
  const start = startLines.map((line) =>
    digits.test(line.text) ? line.text : fail(line, `a start row is digits from 0 to ${shape.palette.length - 1}`),
  );
  const uneven = startLines.find(({ text }) => text.length !== start[0].length);
  if (uneven) fail(uneven, `this start row has ${uneven.text.length} cells, and the first has ${start[0].length}`);
  return { ...shape, start, cases: caseLines.map((line) => parseCase(line, shape)) };
}

interface Line {
  number: number;
  text: string;
}

type RuleShape = Pick<LearnedRule, 'palette' | 'rows' | 'radius'>;

function fail({ number }: Line, problem: string): never {
  throw new InputError(`Line ${number} of the rule: ${problem}.`);
}

function quote(text: string): string {
  return `"${text.length > 40 ? `${text.slice(0, 40)}…` : text}"`;
}

/** They sum to exactly 100, so that a rule which is read and written again does not change. */
function roundedPercentages(chances: number[]): number[] {
  const scale = 10 ** DECIMALS;
  const parts = chances.map((chance) => Math.round(100 * scale * chance));
  parts[parts.indexOf(Math.max(...parts))] += 100 * scale - parts.reduce((sum, part) => sum + part);
  return parts.map((part) => part / scale);
}

/** A whole neighbourhood is drawn as rows of digits. Anything else is a list of neighbours. */
function formatConditions(when: Condition[], { rows, radius }: RuleShape): string {
  if (when.length === 0) return 'any';
  const side = 2 * radius + 1;
  if (when.length === rows * side && when.every(({ up, from, to }) => up > 0 && from === to)) {
    const digits = Array.from({ length: rows }, () => new Array<number>(side));
    for (const { x, up, from } of when) digits[rows - up][x + radius] = from;
    return digits.map((row) => row.join('')).join('/');
  }
  return when.map(({ x, up, from, to }) => `${x},${up}=${from === to ? from : `${from}-${to}`}`).join(' ');
}

function parsePalette(line: Line): string[] {
  const palette = line.text.split(/[\s,]+/);
  const wrong = palette.find((colour) => !/^#([\da-f]{2}){3,4}$/.test(colour));
  if (wrong !== undefined) fail(line, `${quote(wrong)} is not a colour such as #80c0ff`);
  if (palette.length > MAX_COLOURS) fail(line, `a rule has at most ${MAX_COLOURS} colours, not ${palette.length}`);
  return palette;
}

function parseChoice<Choice extends string>(line: Line, choices: readonly Choice[]): Choice {
  return (
    choices.find((choice) => choice === line.text) ??
    fail(line, `give one of ${choices.join(', ')}, not ${quote(line.text)}`)
  );
}

function parseWhole(line: Line, most: number): number {
  const value = /^\d+$/.test(line.text) ? Number(line.text) : 0;
  return value >= 1 && value <= most
    ? value
    : fail(line, `give a whole number from 1 to ${most}, not ${quote(line.text)}`);
}

function parseCase(line: Line, shape: RuleShape): Case {
  const colon = line.text.indexOf(':');
  const [, numbers, seen = '1'] = line.text.slice(colon + 1).match(/^([^(]*)(?:\((\d{1,12})\))?$/) ?? [];
  const words = numbers?.replaceAll('%', ' ').trim().split(/\s+/) ?? [];
  if (words.length !== shape.palette.length || !words.every((word) => /^(\d{1,12}(\.\d*)?|\.\d+)$/.test(word))) {
    fail(line, `give ${shape.palette.length} chances after the colon, such as 12.5, with spaces between them`);
  }
  const total = words.reduce((sum, word) => sum + Number(word), 0);
  if (total === 0) fail(line, 'every chance is 0. Raise at least one');
  const when = parseConditions({ ...line, text: line.text.slice(0, colon).trim() }, shape);
  return { when, chances: words.map((word) => Number(word) / total), seen: Math.max(1, Number(seen)) };
}

function parseConditions(line: Line, shape: RuleShape): Condition[] {
  if (line.text === 'any') return [];
  const when = line.text.includes('=') ? parseList(line, shape) : parseDrawing(line, shape);
  const wrong = when.find(({ from, to }) => from > to || to >= shape.palette.length);
  if (wrong) fail(line, `colours run from 0 up to ${shape.palette.length - 1}`);
  return when;
}

function parseDrawing(line: Line, shape: RuleShape): Condition[] {
  const side = 2 * shape.radius + 1;
  const rows = line.text.replace(/\s/g, '').split('/');
  if (rows.length !== shape.rows || !rows.every((row) => row.length === side && /^[\d.]+$/.test(row))) {
    const example = new Array(shape.rows).fill('0'.repeat(side)).join('/');
    fail(line, `${quote(line.text)} is not a neighbourhood of this rule, such as ${quote(example)}`);
  }
  const digits = rows.join('');
  return neighboursOf(shape)
    .map(({ x, up }, i) => ({ x, up, from: Number(digits[i]), to: Number(digits[i]) }))
    .filter((_, i) => digits[i] !== '.');
}

function parseList(line: Line, { rows, radius }: RuleShape): Condition[] {
  const named = new Set<string>();
  return line.text.split(/\s+/).map((word) => {
    const match =
      word.match(/^(-?\d+),(\d+)=(\d)(?:-(\d))?$/) ?? fail(line, `${quote(word)} is not a neighbour such as -1,2=0-3`);
    const [x, up, from, to] = [match[1], match[2], match[3], match[4] ?? match[3]].map(Number);
    if (Math.abs(x) > radius || up > rows || (up === 0 && x >= 0))
      fail(line, `${quote(word)} lies outside the neighbourhood`);
    if (named.has(`${x},${up}`)) fail(line, `the neighbour ${x},${up} is named twice`);
    named.add(`${x},${up}`);
    return { x, up, from, to };
  });
}
