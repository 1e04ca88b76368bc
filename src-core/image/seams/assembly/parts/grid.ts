// Lays out the rows of a grid: see ../../layout.ts. The first and last row, and column, are a border with no links.
import { ROW_BASE, ROW_END, ROW_FIRST, ROW_STORED_END, ROW_STORED_FIRST, ROW_WORDS } from '../../layout';

const NOWHERE = 1 << 24;

export function word(rows: usize, y: i32, which: i32): i32 {
  return load<i32>(rows + 4 * (ROW_WORDS * y + which));
}

/** The bytes from the start of an array of four floats a cell to the cell (x, y). */
export function offset(rows: usize, x: i32, y: i32): i32 {
  return 16 * (word(rows, y, ROW_BASE) + x);
}

function setWord(rows: usize, y: i32, which: i32, value: i32): void {
  store<i32>(rows + 4 * (ROW_WORDS * y + which), value);
}

function clearSpans(rows: usize, height: i32): void {
  for (let y = 0; y < height; y++) {
    setWord(rows, y, ROW_FIRST, NOWHERE);
    setWord(rows, y, ROW_END, 0);
  }
}

function cover(rows: usize, y: i32, first: i32, end: i32): void {
  setWord(rows, y, ROW_FIRST, min(first, word(rows, y, ROW_FIRST)));
  setWord(rows, y, ROW_END, max(end, word(rows, y, ROW_END)));
}

/** Spans over the bytes of a plane that are not zero, with a cell for each square of `side` bytes. */
export function findSpans(rows: usize, height: i32, marks: usize, marksWidth: i32, marksHeight: i32, side: i32): void {
  clearSpans(rows, height);
  for (let y = 0; y < marksHeight; y++, marks += marksWidth) {
    let first = 0;
    let last = marksWidth - 1;
    while (first <= last && !load<u8>(marks + first)) first++;
    while (first <= last && !load<u8>(marks + last)) last--;
    if (first <= last) cover(rows, y / side + 1, first / side + 1, last / side + 2);
  }
}

/** Spans over the 2x2 blocks of a finer grid's. */
export function halveSpans(rows: usize, height: i32, fine: usize, fineHeight: i32): void {
  clearSpans(rows, height);
  for (let y = 1; y < fineHeight - 1; y++) {
    const end = word(fine, y, ROW_END);
    if (end > 0) cover(rows, (y + 1) >> 1, (word(fine, y, ROW_FIRST) + 1) >> 1, (end >> 1) + 1);
  }
}

/** Places the rows one after another, and returns how many cells they store. */
export function layOut(rows: usize, height: i32): i32 {
  let count = 0;
  for (let y = 0; y < height; y++) {
    let first = NOWHERE;
    let end = 0;
    for (let near = max(0, y - 1); near < min(height, y + 2); near++) {
      first = min(first, word(rows, near, ROW_FIRST));
      end = max(end, word(rows, near, ROW_END));
    }
    first = end > 0 ? first - 1 : 0;
    end = end > 0 ? end + 1 : 0;
    setWord(rows, y, ROW_STORED_FIRST, first);
    setWord(rows, y, ROW_STORED_END, end);
    setWord(rows, y, ROW_BASE, count - first);
    count += end - first;
  }
  return count;
}
