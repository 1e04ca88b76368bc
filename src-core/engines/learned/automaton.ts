import type { Size } from '../../numeric/box';
import { wrap, type Wrap } from '../../numeric/edges';
import { Random } from '../../numeric/random';
import type { Work } from '../../runtime/work';
import { Balance } from './balance';
import { createCells, isSideways, turnToPicture, turnToRule } from './cells';
import { createChooser } from './chooser';
import { cheapestCut } from './cut';
import { looksAtOwnRow, type Cells, type Rule } from './rule';

/** The first rows: the sample's, coin flips, or what the rule has made of the sample's after a while. */
type Start = 'settled' | 'sample' | 'random';

export interface Growth {
  /** In cells, as the picture stands. */
  size: Size;
  start: Start;
  wrap: Wrap;
  seed: number;
}

/** Rows that are grown and thrown away for a settled start. */
const RUN_IN = 64;
/** Cells that are grown past an edge, to be spliced into the opposite one. */
const OVERLAP = 24;

export function growCells(rule: Rule, { size, start, wrap, seed }: Growth, work: Work): Cells {
  const sideways = isSideways(rule.direction);
  const [width, height] = sideways ? [size.height, size.width] : [size.width, size.height];
  const [wrapsAcross, wrapsDown] = sideways ? [wrap.y, wrap.x] : [wrap.x, wrap.y];
  // A row that looks at itself has a first cell, which sees nothing true to its left. That join is kept out of sight.
  const ring = !looksAtOwnRow(rule);
  const margin = ring ? 0 : OVERLAP + rule.radius;
  const extra = {
    width: wrapsAcross && !ring ? Math.min(OVERLAP, width) : 0,
    height: wrapsDown ? Math.min(OVERLAP, height) : 0,
  };
  const window = { width: width + extra.width, height: height + extra.height };
  // A cylinder that the start rows go round a whole number of times has no flaw where they meet.
  const period = start === 'random' || (ring && wrapsAcross) ? 1 : periodOf(rule.start);
  const around = period * Math.ceil((window.width + 2 * margin) / period);
  let cells = runRule(rule, { ...window, around, margin }, start, new Random(seed), work);
  if (extra.height > 0) cells = spliceRows(cells, height);
  if (extra.width > 0) cells = turnToPicture(spliceRows(turnToRule(cells, 'right'), width), 'right');
  return turnToPicture(cells, rule.direction);
}

/** Runs the rule on a cylinder of `around` cells, and keeps those from `margin` on. */
function runRule(
  rule: Rule,
  { around, margin, ...size }: Size & { around: number; margin: number },
  start: Start,
  random: Random,
  work: Work,
): Cells {
  const { rows, radius, palette } = rule;
  const stride = around + 2 * radius;
  const hidden = start === 'settled' ? rows + RUN_IN : 0;
  const shift = start === 'settled' ? random.below(2 ** 16) : -margin;
  const copied = start === 'random' ? [] : rule.start;
  const period = periodOf(copied);
  const chancesAt = createChooser(rule, stride);
  const balance = rule.balanced ? new Balance(rule, around) : undefined;
  const cells = createCells(size);
  // The last `rows` rows and the new one, each with `radius` cells of its other end on both sides.
  const recent = new Uint8Array((rows + 1) * stride);
  const first = rows * stride + radius;
  for (let y = 0; y < hidden + size.height; y++) {
    work.progress(y / (hidden + size.height));
    for (let x = 0; x < around; x++) {
      if (y >= rows) {
        const chances = chancesAt(recent, first + x);
        recent[first + x] = draw(balance?.lean(chances, x) ?? chances, random.unit());
      } else if (y < copied.length) recent[first + x] = Number(copied[y][wrap(x + shift, period)]);
      else recent[first + x] = random.below(palette.length);
    }
    balance?.record(recent.subarray(first));
    for (let i = 1; i <= radius; i++) {
      recent[first - i] = recent[first + wrap(-i, around)];
      recent[first + around - 1 + i] = recent[first + ((i - 1) % around)];
    }
    if (y >= hidden) {
      cells.colours.set(recent.subarray(first + margin, first + margin + size.width), (y - hidden) * size.width);
    }
    recent.copyWithin(0, stride);
  }
  return cells;
}

/** After how many cells the start rows repeat, if they do so twice. Otherwise, their length. */
function periodOf(rows: string[]): number {
  const length = rows[0]?.length ?? 1;
  for (let period = 1; period <= length / 2; period++) {
    if (rows.every((row) => row.startsWith(row.slice(period)))) return period;
  }
  return length;
}

function draw(chances: number[], unit: number): number {
  let colour = 0;
  while (colour < chances.length - 1 && (unit -= chances[colour]) >= 0) colour++;
  return colour;
}

/** Lays the rows past `height` over the first ones, down to the line along which the two differ least. */
function spliceRows({ width, height: grown, colours }: Cells, height: number): Cells {
  const end = width * height;
  const overlap = grown - height;
  const differenceAt = (x: number, y: number) => Math.abs(colours[y * width + x] - colours[end + y * width + x]);
  const cut = cheapestCut(width, overlap, (x, y) => differenceAt(x, y) + differenceAt(x, Math.min(y + 1, overlap - 1)));
  for (let x = 0; x < width; x++)
    for (let y = 0; y <= cut[x]; y++) colours[y * width + x] = colours[end + y * width + x];
  return { width, height, colours: colours.subarray(0, end) };
}
