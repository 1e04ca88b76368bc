import type { Box, Point } from '../../numeric/box';

/** About this many cells cover the box, which keeps the system that is solved for them small. */
const CELLS = 56;
const MAX_CELLS_ALONG = 24;

/** A smooth displacement over a box: a quadratic B-spline. Beyond the box it keeps the value at the edge. */
export class Bend {
  readonly columns: number;
  readonly rows: number;
  /** The distance between nodes. */
  readonly spacing: number;
  /** The displacement across and down, for each node, row by row. */
  readonly offsets: Float64Array;

  constructor(
    private readonly box: Box,
    minSpacing: number,
  ) {
    const { width, height } = box;
    this.spacing = Math.max(minSpacing, Math.sqrt((width * height) / CELLS), Math.max(width, height) / MAX_CELLS_ALONG);
    this.columns = Math.ceil(width / this.spacing) + 2;
    this.rows = Math.ceil(height / this.spacing) + 2;
    this.offsets = new Float64Array(2 * this.columns * this.rows);
  }

  /** Visits the nine nodes that move a point. Their weights sum to 1. */
  eachNode({ x, y }: Point, visit: (node: number, weight: number) => void): void {
    const [column, across] = splineAt((x - this.box.x) / this.spacing, this.columns);
    const [row, down] = splineAt((y - this.box.y) / this.spacing, this.rows);
    for (let j = 0; j < 3; j++) {
      for (let i = 0; i < 3; i++) visit((row + j) * this.columns + column + i, across[i] * down[j]);
    }
  }

  move(point: Point): Point {
    let { x, y } = point;
    this.eachNode(point, (node, weight) => {
      x += weight * this.offsets[2 * node];
      y += weight * this.offsets[2 * node + 1];
    });
    return { x, y };
  }
}

/** The first of the three nodes around a position, and their weights. */
function splineAt(position: number, nodes: number): [number, number[]] {
  const first = Math.max(0, Math.min(nodes - 3, Math.floor(position)));
  const t = Math.max(0, Math.min(1, position - first));
  return [first, [(1 - t) ** 2 / 2, 0.5 + t * (1 - t), t ** 2 / 2]];
}
