import type { Point } from '#core/image/box';
import type { GraphNode } from '#core/operations/graph/document';
import { needsOf, upstreamOf } from '#core/signal/wires';

/** From one node's corner to the next one's. */
export const PITCH = { x: 168, y: 148 };

/** Places in columns, so that the signal runs from left to right and only a delay's wire runs back. */
export function arrange(nodes: GraphNode[]): Map<string, Point> {
  const ordered = upstreamOf(
    nodes,
    nodes.map(({ id }) => id),
  );
  const columns = new Map<string, number>();
  const columnOf = (id: string) => columns.get(id) ?? 0;
  for (const node of ordered) columns.set(node.id, Math.max(-1, ...needsOf(node).map(columnOf)) + 1);
  const last = Math.max(...columns.values());
  // Each node then moves up to the first that reads it, which keeps the wires short.
  for (const { id, kind } of ordered.toReversed()) {
    const readers = ordered.filter((other) => needsOf(other).includes(id));
    if (kind === 'result') columns.set(id, last);
    else if (readers.length > 0) columns.set(id, Math.min(...readers.map((reader) => columnOf(reader.id))) - 1);
  }

  const places = new Map<string, Point>();
  // A row that a long wire runs along is kept free if it can be, or the wire would pass behind a node.
  const crossed = (column: number, y: number, node: GraphNode) =>
    ordered.some(
      (reader) =>
        columnOf(reader.id) > column &&
        needsOf(reader).some((id) => id !== node.id && columnOf(id) < column && places.get(id)?.y === y),
    );
  for (let column = 0; column <= last; column++) {
    const taken = new Set<number>();
    for (const node of ordered.filter(({ id }) => columnOf(id) === column)) {
      const [feed] = needsOf(node);
      const wanted = places.get(feed)?.y ?? 0;
      const rows = Array.from(
        { length: 2 * nodes.length },
        (_, i) => wanted + PITCH.y * (i % 2 ? (i + 1) / 2 : -i / 2),
      );
      const open = rows.filter((y) => !taken.has(y));
      const y = open.slice(0, 3).find((y) => !crossed(column, y, node)) ?? open[0];
      taken.add(y);
      places.set(node.id, { x: PITCH.x * column, y });
    }
  }
  return places;
}
