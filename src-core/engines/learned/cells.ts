import type { Size } from '../../numeric/box';
import { sharedArray } from '../../runtime/shared-memory';
import { DIRECTIONS, type IndexedImage, type Direction } from './rule';

export function createCells({ width, height }: Size): IndexedImage {
  return { width, height, colours: sharedArray(Uint8Array, width * height) };
}

/** The picture as a rule sees it, with its rows following each other downwards. */
export function turnToRule(cells: IndexedImage, direction: Direction): IndexedImage {
  return rotate(cells, DIRECTIONS.indexOf(direction));
}

export function turnToPicture(cells: IndexedImage, direction: Direction): IndexedImage {
  return rotate(cells, (4 - DIRECTIONS.indexOf(direction)) % 4);
}

export function isSideways(direction: Direction): boolean {
  return direction === 'left' || direction === 'right';
}

function rotate(cells: IndexedImage, quartersClockwise: number): IndexedImage {
  if (quartersClockwise === 0) return cells;
  const { width, height, colours } = cells;
  const turned = createCells(quartersClockwise === 2 ? cells : { width: height, height: width });
  // The index in `colours` of the top left turned cell, and its steps to the right and down.
  const [first, across, down] = [
    [(height - 1) * width, -width, 1],
    [width * height - 1, -1, -width],
    [width - 1, width, -1],
  ][quartersClockwise - 1];
  for (let y = 0, to = 0; y < turned.height; y++) {
    for (let x = 0, from = first + y * down; x < turned.width; x++, from += across)
      turned.colours[to++] = colours[from];
  }
  return turned;
}
