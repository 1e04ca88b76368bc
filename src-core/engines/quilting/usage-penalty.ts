import { Orientation } from '../../image/source-map';
import type { Box } from '../../numeric/box';
import type { AtlasEntry } from './atlas';
import { EMPTY } from './layout';
import { blocksAlong, type Quilt } from './quilt';

/** The penalty for one use more than the mean, and for one use at the window's centre. */
const GLOBAL_WEIGHT = 0.5;
const NEARBY_WEIGHT = 1.5;
/** The canvas within this many pitches of a window's centre is its neighbourhood. */
const NEIGHBOURHOOD_RADIUS = 2.5;
/** A neighbour is a point of the coarse map in the neighbourhood. They are taken this many cells apart. */
const NEIGHBOUR_SPACING = 3;
/** From these values of closeness up, a patch should not continue a neighbour, or be its mirror image. */
const MIN_CLOSENESS = { copy: 0.5, reflection: 0.85 };

// The fields of a neighbour in `tables.neighbours`.
/** The index of the atlas entry that it copies. */
const ENTRY = 0;
/** The pixel that it copies, in the exemplar's own orientation. */
const EXEMPLAR_X = 1;
const EXEMPLAR_Y = 2;
/** Where it is on the canvas, from the window's top left. */
const WINDOW_X = 3;
const WINDOW_Y = 4;
/** 1 - (distance / radius) ** 2, from the window's centre. */
const CLOSENESS = 5;
const NEIGHBOUR_FIELDS = 6;

/** A thread works on one window at a time, so it reuses these. New ones would keep the garbage collector busy. */
const tables = {
  neighbours: new Float64Array(0),
  /** For each cell of the prepared box, 1 if a patch with its top left there would repeat a neighbour. */
  repeats: new Uint8Array(0),
  /** Summed-area tables over the prepared box, with a first row and column of zeros. */
  penalty: new Float64Array(0),
  usable: new Float64Array(0),
};

/**
 * A penalty on each cell of the atlas, for one window. It has a global term, for being used more than the mean, as
 * smooth parts match anywhere and would take over. It has a local term, for being used near the window, as a patch
 * would often lie beside its own copy. It is 0 for average use, and negative for less.
 */
export class UsagePenalty {
  /** The mean of `quilt.usage` over the usable cells. */
  private readonly meanUsage: number;
  /** The penalty for each use above the mean. It falls as the mean rises, since counts then vary more by chance. */
  private readonly scale: number;
  /** How many numbers of `tables.neighbours` are in use. */
  private readonly neighboursEnd: number;
  private box: Box = { x: 0, y: 0, width: 0, height: 0 };

  constructor(
    private readonly quilt: Quilt,
    window: Box,
  ) {
    const { entries, cellSize } = quilt.atlas;
    const usableCells = entries.reduce((sum, { usableArea }) => sum + usableArea, 0) / cellSize ** 2;
    this.meanUsage = quilt.rowUsage.reduce((sum, count) => sum + count, 0) / usableCells;
    this.scale = GLOBAL_WEIGHT / Math.sqrt(1 + this.meanUsage / 4);
    this.neighboursEnd = listNeighbours(quilt, window);
  }

  /** The mean of the global term over an entry. */
  ofEntry({ y, height, usableArea }: AtlasEntry): number {
    const { cellSize } = this.quilt.atlas;
    const rows = this.quilt.rowUsage.subarray(y / cellSize, Math.ceil((y + height) / cellSize));
    const uses = rows.reduce((sum, count) => sum + count, 0);
    return this.scale * ((uses * cellSize ** 2) / usableArea - this.meanUsage);
  }

  /** Builds the tables for a box of cells around one entry. The queries below must stay inside the last such box. */
  prepare(entry: AtlasEntry, box: Box): void {
    const { atlas, usage } = this.quilt;
    const { meanUsage, scale } = this;
    const { width, height } = box;
    this.box = box;
    const stride = width + 1;
    const length = stride * (height + 1);
    if (tables.penalty.length < length) {
      tables.penalty = new Float64Array(2 * length);
      tables.usable = new Float64Array(2 * length);
      tables.repeats = new Uint8Array(2 * length);
    }
    const penalty = tables.penalty.fill(0, 0, length);
    const usable = tables.usable.fill(0, 0, length);
    tables.repeats.fill(0, 0, length);
    this.addNeighbours(entry);
    // `penalty` now holds each cell's local term. This adds the global term, and sums both in place.
    for (let y = 0; y < height; y++) {
      let from = ((box.y + y) * atlas.width) / atlas.cellSize + box.x;
      let rowPenalty = 0;
      let rowUsable = 0;
      for (let to = (y + 1) * stride + 1, end = to + width; to < end; to++, from++) {
        rowUsable += atlas.usableFraction[from];
        rowPenalty += penalty[to] + scale * (usage[from] - meanUsage * atlas.usableFraction[from]);
        penalty[to] = penalty[to - stride] + rowPenalty;
        usable[to] = usable[to - stride] + rowUsable;
      }
    }
  }

  /** Whether the patch with its top left at this cell has the same offset as a neighbour, or is its mirror image. */
  repeatsNeighbour(x: number, y: number): boolean {
    return tables.repeats[this.indexOf(x, y)] === 1;
  }

  /** The mean penalty in a box of cells. */
  meanIn(x: number, y: number, width: number, height: number): number {
    return this.boxSum(tables.penalty, x, y, width, height) / Math.max(1, this.usableCellsIn(x, y, width, height));
  }

  /** The sum of `atlas.usableFraction` in a box of cells. */
  usableCellsIn(x: number, y: number, width: number, height: number): number {
    return this.boxSum(tables.usable, x, y, width, height);
  }

  /** Writes the local term and the repeats, from the neighbours that copy the entry's exemplar in any orientation. */
  private addNeighbours(entry: AtlasEntry): void {
    const { box, neighboursEnd } = this;
    const { neighbours, penalty } = tables;
    const { entries, cellSize } = this.quilt.atlas;
    const { orientation } = entry;
    const [fieldX, fieldY] = orientation & Orientation.TRANSPOSE ? [EXEMPLAR_Y, EXEMPLAR_X] : [EXEMPLAR_X, EXEMPLAR_Y];
    // A summed-area table holds a cell one row down and one column along.
    const tableShift = box.width + 2;
    for (let at = 0; at < neighboursEnd; at += NEIGHBOUR_FIELDS) {
      const other = entries[neighbours[at + ENTRY]];
      if (other.exemplar !== entry.exemplar) continue;
      const closeness = neighbours[at + CLOSENESS];
      // Where this entry has the pixel that the neighbour copies.
      const x = entry.x + mirror(neighbours[at + fieldX], entry.width, orientation & Orientation.MIRROR_X);
      const y = entry.y + mirror(neighbours[at + fieldY], entry.height, orientation & Orientation.MIRROR_Y);
      const cell = this.indexOf(Math.floor(x / cellSize), Math.floor(y / cellSize));
      if (cell >= 0) penalty[cell + tableShift] += NEIGHBOUR_SPACING ** 2 * NEARBY_WEIGHT * closeness;

      // Each bit of an orientation is a reflection, so two that differ in an odd number of bits are mirror images.
      const change = other.orientation ^ orientation;
      const isReflection = (change ^ (change >> 1) ^ (change >> 2)) & 1;
      const isRepeat =
        change === 0 ? closeness >= MIN_CLOSENESS.copy : isReflection && closeness >= MIN_CLOSENESS.reflection;
      if (!isRepeat) continue;
      // A mirror image matches perfectly wherever its axis lies, so the gaps between neighbours are marked too.
      const radiusX = change & ~Orientation.MIRROR_Y ? NEIGHBOUR_SPACING : 0;
      const radiusY = change & ~Orientation.MIRROR_X ? NEIGHBOUR_SPACING : 0;
      // The top left of the patch that would put the same pixel in the same place.
      const left = Math.floor((x - neighbours[at + WINDOW_X]) / cellSize);
      const top = Math.floor((y - neighbours[at + WINDOW_Y]) / cellSize);
      this.markRepeats(left, top, radiusX, radiusY);
    }
  }

  /** Marks the 2 by 2 cells from which the refinement could reach an offset, and those within the radii of them. */
  private markRepeats(left: number, top: number, radiusX: number, radiusY: number): void {
    for (let y = top - radiusY; y <= top + 1 + radiusY; y++) {
      for (let x = left - radiusX; x <= left + 1 + radiusX; x++) {
        const cell = this.indexOf(x, y);
        if (cell >= 0) tables.repeats[cell] = 1;
      }
    }
  }

  private boxSum(table: Float64Array, x: number, y: number, width: number, height: number): number {
    const top = this.indexOf(x, y);
    const bottom = top + height * (this.box.width + 1);
    return table[bottom + width] - table[bottom] - table[top + width] + table[top];
  }

  /** The index of an atlas cell in the tables, or -1 outside the prepared box. */
  private indexOf(x: number, y: number): number {
    const { box } = this;
    const isInside = x >= box.x && y >= box.y && x < box.x + box.width && y < box.y + box.height;
    return isInside ? (y - box.y) * (box.width + 1) + x - box.x : -1;
  }
}

/** Lists a window's neighbours in `tables.neighbours`, and returns how many numbers they take. */
function listNeighbours(quilt: Quilt, window: Box): number {
  const { atlas, coarseMap, width, height, wrap, pitch } = quilt;
  const { cellSize, entries } = atlas;
  const radius = Math.round(NEIGHBOURHOOD_RADIUS * pitch);
  const [centreX, centreY] = [window.x + (window.width >> 1), window.y + (window.height >> 1)];
  const columns = blocksAlong(centreX - radius, 2 * radius, cellSize, width, wrap.x);
  const rows = blocksAlong(centreY - radius, 2 * radius, cellSize, height, wrap.y);
  const most = Math.ceil(rows.length / NEIGHBOUR_SPACING) * Math.ceil(columns.length / NEIGHBOUR_SPACING);
  if (tables.neighbours.length < NEIGHBOUR_FIELDS * most) tables.neighbours = new Float64Array(NEIGHBOUR_FIELDS * most);
  const { neighbours } = tables;
  let at = 0;
  for (let j = 0; j < rows.length; j += NEIGHBOUR_SPACING) {
    const { index: row, start: y } = rows[j];
    const rowStart = row * Math.ceil(width / cellSize);
    for (let i = 0; i < columns.length; i += NEIGHBOUR_SPACING) {
      const { index, start: x } = columns[i];
      const position = coarseMap[rowStart + index];
      const closeness = 1 - ((x - centreX) ** 2 + (y - centreY) ** 2) / (radius * radius);
      if (position === EMPTY || closeness <= 0) continue;
      const atlasY = Math.floor(position / atlas.width);
      const atlasX = position - atlasY * atlas.width;
      let entryIndex = entries.length - 1;
      while (entries[entryIndex].y > atlasY) entryIndex--;
      const entry = entries[entryIndex];
      const u = mirror(atlasX - entry.x, entry.width, entry.orientation & Orientation.MIRROR_X);
      const v = mirror(atlasY - entry.y, entry.height, entry.orientation & Orientation.MIRROR_Y);
      const isTransposed = entry.orientation & Orientation.TRANSPOSE;
      neighbours[at + ENTRY] = entryIndex;
      neighbours[at + EXEMPLAR_X] = isTransposed ? v : u;
      neighbours[at + EXEMPLAR_Y] = isTransposed ? u : v;
      neighbours[at + WINDOW_X] = x - window.x;
      neighbours[at + WINDOW_Y] = y - window.y;
      neighbours[at + CLOSENESS] = closeness;
      at += NEIGHBOUR_FIELDS;
    }
  }
  return at;
}

function mirror(at: number, length: number, isMirrored: number): number {
  return isMirrored ? length - 1 - at : at;
}
