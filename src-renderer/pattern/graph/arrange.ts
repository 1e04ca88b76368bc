import type { Point } from '#core/numeric/box';
import type { GraphNode } from '#core/operations/graph/document';
import { dependenciesOf, upstreamOf } from '#core/generators/signal/wires';

/** The spacing of the layout's columns and rows, in the editor's pixels. */
export const PITCH = { x: 176, y: 148 };

/**
 * A layered graph layout. Columns come from longest-path layering, so only a delay's wire runs right to left. Each node
 * then takes the free row nearest to its first input.
 */
export function arrange(nodes: GraphNode[]): Map<string, Point> {
  const ordered = upstreamOf(
    nodes,
    nodes.map(({ id }) => id),
  );
  const columns = new Map<string, number>();
  const columnOf = (id: string) => columns.get(id) ?? 0;
  for (const node of ordered) columns.set(node.id, Math.max(-1, ...dependenciesOf(node).map(columnOf)) + 1);
  const last = Math.max(...columns.values());
  // Move each node right, to the column before its first reader, which keeps the wires short.
  for (const { id, kind } of ordered.toReversed()) {
    const readers = ordered.filter((other) => dependenciesOf(other).includes(id));
    if (kind === 'result') columns.set(id, last);
    else if (readers.length > 0) columns.set(id, Math.min(...readers.map((reader) => columnOf(reader.id))) - 1);
  }

  const places = new Map<string, Point>();
  // A row that a long wire runs along is kept free if it can be, or the wire would pass behind a node.
  const crossed = (column: number, y: number, node: GraphNode) =>
    ordered.some(
      (reader) =>
        columnOf(reader.id) > column &&
        dependenciesOf(reader).some((id) => id !== node.id && columnOf(id) < column && places.get(id)?.y === y),
    );
  const inColumns = Array.from({ length: last + 1 }, (_, column) =>
    ordered.filter(({ id }) => columnOf(id) === column),
  );
  // Few rows, as the editor is wider than it is high.
  const rows = Array.from({ length: Math.max(3, ...inColumns.map(({ length }) => length)) }, (_, row) => PITCH.y * row);
  inColumns.forEach((members, column) => {
    let freeRows = rows;
    for (const node of members) {
      const wanted = places.get(dependenciesOf(node)[0])?.y ?? 0;
      const nearest = freeRows.toSorted((a, b) => Math.abs(a - wanted) - Math.abs(b - wanted));
      const y = nearest.find((y) => !crossed(column, y, node)) ?? nearest[0];
      freeRows = freeRows.filter((other) => other !== y);
      places.set(node.id, { x: PITCH.x * column, y });
    }
  });
  return places;
}
