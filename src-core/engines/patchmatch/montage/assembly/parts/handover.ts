// Between the cells and the rest of the engine. Claims lie in a box of the finest level, which is 2 ** `shift` times this one.
import { Ptr } from '../../../../../runtime/assembly/parts/pointer';
import { INACTIVE, NNF_MATCH, NNF_WORDS, RADIUS } from '../../../nnf/layout';
import { AFFINE_FLOATS, CELL, ORIGIN_FLOATS } from '../../layout';
import { columnOf, columns, height, holeCount, left, rowOf, rows, slotAt, top, width } from './grid';

/** Writes into zeroed `origins`, for each wanted pixel of the window, where the claims or else the NNF take it from. */
export function readOrigins(
  wanted: Ptr<u8>,
  drawn: Ptr<u16>,
  transforms: Ptr<f64>,
  patches: Ptr<u8>,
  boxX: i32,
  boxY: i32,
  boxWidth: i32,
  boxHeight: i32,
  shift: i32,
  nnf: Ptr<i32>,
  nnfX: i32,
  nnfY: i32,
  nnfColumns: i32,
  nnfRows: i32,
  step: i32,
  origins: Ptr<f32>,
): void {
  const scale = <f64>((<i32>1) << shift);
  for (let k = 0; k < CELL * CELL * holeCount; k++) {
    const x = left + CELL * columnOf(k >> 2) + (k & 1);
    const y = top + CELL * rowOf(k >> 2) + ((k >> 1) & 1);
    if (<u32>x >= <u32>width || <u32>y >= <u32>height || !load<u8>(wanted + y * width + x)) continue;
    const origin = origins + 4 * ORIGIN_FLOATS * ((y - top) * CELL * columns + x - left);
    const fineX = (x << shift) + (1 << (shift - 1));
    const fineY = (y << shift) + (1 << (shift - 1));
    const isInBox = <u32>(fineX - boxX) < <u32>boxWidth && <u32>(fineY - boxY) < <u32>boxHeight;
    const label = isInBox ? <i32>load<u16>(drawn + 2 * ((fineY - boxY) * boxWidth + fineX - boxX)) : 0;
    if (label) {
      const m = transforms + 72 * label;
      const w = load<f64>(m, 48) * fineX + load<f64>(m, 56) * fineY + load<f64>(m, 64);
      const u = (load<f64>(m) * fineX + load<f64>(m, 8) * fineY + load<f64>(m, 16)) / w;
      const v = (load<f64>(m, 24) * fineX + load<f64>(m, 32) * fineY + load<f64>(m, 40)) / w;
      store<f32>(origin, <f32>((u - fineX) / scale));
      store<f32>(origin, <f32>((v - fineY) / scale), 4);
      store<f32>(origin, <f32>load<u8>(patches + label), 8);
      continue;
    }
    const column = max(0, min(nnfColumns - 1, (x - nnfX - RADIUS + (step >> 1)) / step));
    const row = max(0, min(nnfRows - 1, (y - nnfY - RADIUS + (step >> 1)) / step));
    const match = load<i32>(nnf + 4 * NNF_WORDS * (row * nnfColumns + column), 4 * NNF_MATCH);
    if (match === INACTIVE) continue;
    store<f32>(origin, <f32>((match & 0xffff) - (nnfX + column * step + RADIUS)));
    store<f32>(origin, <f32>((match >> 16) - (nnfY + row * step + RADIUS)), 4);
  }
}

/** The piece that has pixel (x, y) of the level, or -1 outside the hole. */
function pieceAt(labels: Ptr<u8>, x: i32, y: i32): i32 {
  if (<u32>(x - left) >= <u32>(CELL * columns) || <u32>(y - top) >= <u32>(CELL * rows)) return -1;
  const slot = slotAt((x - left) >> 1, (y - top) >> 1);
  return <u32>slot < <u32>holeCount ? load<u8>(labels + slot) : -1;
}

/** Points each patch of an NNF that lies on a piece, or on the rim beside one, to that piece's source. */
export function writeMatches(
  labels: Ptr<u8>,
  affines: Ptr<f32>,
  nnf: Ptr<i32>,
  nnfX: i32,
  nnfY: i32,
  nnfColumns: i32,
  nnfRows: i32,
  step: i32,
): void {
  for (let row = 0; row < nnfRows; row++) {
    for (let column = 0; column < nnfColumns; column++, nnf += 4 * NNF_WORDS) {
      const x = nnfX + column * step + RADIUS;
      const y = nnfY + row * step + RADIUS;
      let piece = pieceAt(labels, x, y);
      for (let k = 0; k < 4 && piece < 0; k++)
        piece = pieceAt(labels, x + (k & 1 ? RADIUS : -RADIUS), y + (k & 2 ? RADIUS : -RADIUS));
      if (piece <= 0) continue;
      const affine = affines + 4 * AFFINE_FLOATS * piece;
      const u = <i32>nearest(load<f32>(affine) * <f32>x + load<f32>(affine, 4) * <f32>y + load<f32>(affine, 8));
      const v = <i32>nearest(load<f32>(affine, 12) * <f32>x + load<f32>(affine, 16) * <f32>y + load<f32>(affine, 20));
      const match = (max(RADIUS, min(height - RADIUS - 1, v)) << 16) | max(RADIUS, min(width - RADIUS - 1, u));
      store<i32>(nnf, match, 4 * NNF_MATCH);
    }
  }
}

/** Makes the pixels of the pieces in one row of the claims' box wanted again, if an earlier claim had them. */
export function releasePieces(
  labels: Ptr<u8>,
  x: i32,
  y: i32,
  count: i32,
  shift: i32,
  drawn: Ptr<u16>,
  wanted: Ptr<u8>,
  coverage: Ptr<u8>,
): void {
  for (let i = 0; i < count; i++) {
    if (!load<u16>(drawn + 2 * i) || pieceAt(labels, (x + i) >> shift, y >> shift) <= 0) continue;
    store<u16>(drawn + 2 * i, 0);
    store<u8>(wanted + i, 255);
    store<u8>(coverage + i, 0);
  }
}

/**
 * Claims the pixels of one row that lie on a piece, and at least `gap` from a known pixel. `claimOf` has each piece's label among the
 * claims. `wanted` points to the row's first pixel in a plane of `stride` by `planeHeight`.
 */
export function claimPieces(
  labels: Ptr<u8>,
  claimOf: Ptr<u16>,
  x: i32,
  y: i32,
  count: i32,
  shift: i32,
  gap: i32,
  wanted: Ptr<u8>,
  coverage: Ptr<u8>,
  stride: i32,
  planeHeight: i32,
  claims: Ptr<u16>,
): void {
  for (let i = 0; i < count; i++) {
    if (!load<u8>(wanted + i)) continue;
    const piece = pieceAt(labels, (x + i) >> shift, y >> shift);
    let isInside = piece > 0;
    for (let k = 0; k < 4 && isInside; k++) {
      const u = max(0, min(stride - 1, x + i + (k & 1 ? gap : -gap)));
      const v = max(0, min(planeHeight - 1, y + (k & 2 ? gap : -gap)));
      const at = (v - y) * stride + u - x;
      isInside = !load<u8>(coverage + at);
    }
    if (isInside) store<u16>(claims + 2 * i, load<u16>(claimOf + 2 * piece));
  }
}
