import type { Size } from '../../numeric/box';
import { wrap, type Wrap } from '../../numeric/edges';
import { Random } from '../../numeric/random';
import type { Work } from '../../runtime/work';
import { ColourBalance } from './balance';
import { createCells, isSideways, turnToPicture, turnToRule } from './cells';
import { createCaseLookup } from './case-lookup';
import { minimumErrorCut } from './minimum-error-cut';
import { looksAtOwnRow, type IndexedImage, type LearnedRule } from './rule';

/** The first rows: the sample's, coin flips, or what the rule has made of the sample's after a while. */
type Start = 'settled' | 'sample' | 'random';

export interface RunOptions {
  /** In cells, as the picture stands. */
  size: Size;
  start: Start;
  wrap: Wrap;
  seed: number;
}

/** Rows that are grown and thrown away when `start` is `settled`. */
const BURN_IN_ROWS = 64;
/** Cells that are grown past an edge, to be spliced into the opposite one. */
const OVERLAP = 24;

export function growCells(rule: LearnedRule, { size, start, wrap, seed }: RunOptions, work: Work): IndexedImage {
  const sideways = isSideways(rule.direction);
  const [width, height] = sideways ? [size.height, size.width] : [size.width, size.height];
  const [wrapsAcross, wrapsDown] = sideways ? [wrap.y, wrap.x] : [wrap.x, wrap.y];
  // The rule runs on a cylinder. If it reads its own row, the first cell of each row has no valid cells to its left,
  // which leaves a seam. A margin keeps that seam outside the result.
  const isPeriodic = !looksAtOwnRow(rule);
  const margin = isPeriodic ? 0 : OVERLAP + rule.radius;
  const extra = {
    width: wrapsAcross && !isPeriodic ? Math.min(OVERLAP, width) : 0,
    height: wrapsDown ? Math.min(OVERLAP, height) : 0,
  };
  const window = { width: width + extra.width, height: height + extra.height };
  // If the circumference is a multiple of the period of the start rows, they have no seam where their ends meet.
  const period = start === 'random' || (isPeriodic && wrapsAcross) ? 1 : periodOf(rule.start);
  const circumference = period * Math.ceil((window.width + 2 * margin) / period);
  let cells = runRule(rule, { ...window, circumference, margin }, start, new Random(seed), work);
  if (extra.height > 0) cells = spliceRows(cells, height);
  if (extra.width > 0) cells = turnToPicture(spliceRows(turnToRule(cells, 'right'), width), 'right');
  return turnToPicture(cells, rule.direction);
}

/** Runs the rule on a cylinder of `circumference` cells, and keeps those from `margin` on. */
function runRule(
  rule: LearnedRule,
  { circumference, margin, ...size }: Size & { circumference: number; margin: number },
  start: Start,
  random: Random,
  work: Work,
): IndexedImage {
  const { rows, radius, palette } = rule;
  const stride = circumference + 2 * radius;
  const skippedRows = start === 'settled' ? rows + BURN_IN_ROWS : 0;
  const shift = start === 'settled' ? random.below(2 ** 16) : -margin;
  const copied = start === 'random' ? [] : rule.start;
  const period = periodOf(copied);
  const chancesAt = createCaseLookup(rule, stride);
  const balance = rule.balanced ? new ColourBalance(rule, circumference) : undefined;
  const cells = createCells(size);
  // The last `rows` rows and the new one, each with `radius` cells of its other end on both sides.
  const recent = new Uint8Array((rows + 1) * stride);
  const first = rows * stride + radius;
  for (let y = 0; y < skippedRows + size.height; y++) {
    work.progress(y / (skippedRows + size.height));
    for (let x = 0; x < circumference; x++) {
      if (y >= rows) {
        const chances = chancesAt(recent, first + x);
        recent[first + x] = drawColour(balance?.bias(chances, x) ?? chances, random.unit());
      } else if (y < copied.length) recent[first + x] = Number(copied[y][wrap(x + shift, period)]);
      else recent[first + x] = random.below(palette.length);
    }
    balance?.record(recent.subarray(first));
    for (let i = 1; i <= radius; i++) {
      recent[first - i] = recent[first + wrap(-i, circumference)];
      recent[first + circumference - 1 + i] = recent[first + ((i - 1) % circumference)];
    }
    if (y >= skippedRows) {
      cells.colours.set(recent.subarray(first + margin, first + margin + size.width), (y - skippedRows) * size.width);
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

function drawColour(chances: number[], unit: number): number {
  let colour = 0;
  while (colour < chances.length - 1 && (unit -= chances[colour]) >= 0) colour++;
  return colour;
}

/** Makes the cells tile downwards: copies the rows past `height` over the first ones, down to a minimum error cut. */
function spliceRows({ width, height: grown, colours }: IndexedImage, height: number): IndexedImage {
  const end = width * height;
  const overlap = grown - height;
  const differenceAt = (x: number, y: number) => Math.abs(colours[y * width + x] - colours[end + y * width + x]);
  const cut = minimumErrorCut(
    width,
    overlap,
    (x, y) => differenceAt(x, y) + differenceAt(x, Math.min(y + 1, overlap - 1)),
  );
  for (let x = 0; x < width; x++)
    for (let y = 0; y <= cut[x]; y++) colours[y * width + x] = colours[end + y * width + x];
  return { width, height, colours: colours.subarray(0, end) };
}
