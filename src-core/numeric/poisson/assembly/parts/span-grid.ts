// Builds the rows of a span grid: see ../../layout.ts. The first and last row and column are a border with no unknowns.
import { Ptr } from '../../../../runtime/assembly/parts/pointer';
import { CELL_BYTES, ROW_BASE, ROW_END, ROW_FIRST, ROW_STORED_END, ROW_STORED_FIRST, ROW_WORDS } from '../../layout';

/** The `ROW_FIRST` of an empty span: more than any x. */
const NO_CELL = 1 << 24;

export function rowWord(rows: Ptr<i32>, y: i32, which: i32): i32 {
  return load<i32>(rows + sizeof<i32>() * (ROW_WORDS * y + which));
}

/** The byte offset of cell (x, y) in any of the grid's arrays. */
export function cellOffset(rows: Ptr<i32>, x: i32, y: i32): i32 {
  return CELL_BYTES * (rowWord(rows, y, ROW_BASE) + x);
}

function setRowWord(rows: Ptr<i32>, y: i32, which: i32, value: i32): void {
  store<i32>(rows + sizeof<i32>() * (ROW_WORDS * y + which), value);
}

function clearSpans(rows: Ptr<i32>, height: i32): void {
  for (let y = 0; y < height; y++) {
    setRowWord(rows, y, ROW_FIRST, NO_CELL);
    setRowWord(rows, y, ROW_END, 0);
  }
}

function extendSpan(rows: Ptr<i32>, y: i32, first: i32, end: i32): void {
  setRowWord(rows, y, ROW_FIRST, min(first, rowWord(rows, y, ROW_FIRST)));
  setRowWord(rows, y, ROW_END, max(end, rowWord(rows, y, ROW_END)));
}

/** Sets spans that cover the bytes of a plane that are not zero, with a cell for each square of `side` bytes. */
export function findSpans(
  rows: Ptr<i32>,
  height: i32,
  marks: Ptr<u8>,
  marksWidth: i32,
  marksHeight: i32,
  side: i32,
): void {
  clearSpans(rows, height);
  for (let y = 0; y < marksHeight; y++, marks += marksWidth) {
    let first = 0;
    let last = marksWidth - 1;
    while (first <= last && !load<u8>(marks + first)) first++;
    while (first <= last && !load<u8>(marks + last)) last--;
    if (first <= last) extendSpan(rows, y / side + 1, first / side + 1, last / side + 2);
  }
}

/** Sets spans that cover a finer grid's, with a cell for each 2x2 block. */
export function halveSpans(rows: Ptr<i32>, height: i32, fineRows: Ptr<i32>, fineHeight: i32): void {
  clearSpans(rows, height);
  for (let y = 1; y < fineHeight - 1; y++) {
    const end = rowWord(fineRows, y, ROW_END);
    if (end > 0) extendSpan(rows, (y + 1) >> 1, (rowWord(fineRows, y, ROW_FIRST) + 1) >> 1, (end >> 1) + 1);
  }
}

/** Works out the stored spans, places them one after another, and returns their count of cells. */
export function packRows(rows: Ptr<i32>, height: i32): i32 {
  let count = 0;
  for (let y = 0; y < height; y++) {
    let first = NO_CELL;
    let end = 0;
    for (let near = max(0, y - 1); near < min(height, y + 2); near++) {
      first = min(first, rowWord(rows, near, ROW_FIRST));
      end = max(end, rowWord(rows, near, ROW_END));
    }
    first = end > 0 ? first - 1 : 0;
    end = end > 0 ? end + 1 : 0;
    setRowWord(rows, y, ROW_STORED_FIRST, first);
    setRowWord(rows, y, ROW_STORED_END, end);
    setRowWord(rows, y, ROW_BASE, count - first);
    count += end - first;
  }
  return count;
}
