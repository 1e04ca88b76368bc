/** A node's connections. `inputs` gives the id of the node that feeds each port. */
export interface Wired {
  id: string;
  kind: string;
  inputs: Record<string, string>;
}

export const isDelay = ({ kind }: Wired) => kind === 'delay';

/** The ids of the nodes that it needs within one step. A delay's input comes from the step before. */
export function dependenciesOf(node: Wired): string[] {
  return Object.entries(node.inputs).flatMap(([port, id]) => (isDelay(node) && port === 'input' ? [] : [id]));
}

/** The nodes with these ids and all that feed them, in topological order. */
export function upstreamOf<Node extends Wired>(nodes: readonly Node[], ids: readonly string[]): Node[] {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const found = new Set<Node>();
  const roots = [...ids];
  const visit = (id: string) => {
    const node = byId.get(id);
    if (!node || found.has(node)) return;
    dependenciesOf(node).forEach(visit);
    found.add(node);
    if (isDelay(node) && node.inputs.input) roots.push(node.inputs.input);
  };
  for (const id of roots) visit(id);
  return [...found];
}

/** The ids along a cycle that has no delay in it, in the direction of the signal, if there is one. */
export function findCycle(nodes: readonly Wired[]): string[] | undefined {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const cleared = new Set<string>();
  const search = (ids: string[], path: string[]): string[] | undefined => {
    for (const id of ids) {
      if (path.includes(id)) return [id, ...path.slice(path.indexOf(id)).reverse()];
      const node = byId.get(id);
      const cycle = node && !cleared.has(id) ? search(dependenciesOf(node), [...path, id]) : undefined;
      if (cycle) return cycle;
      cleared.add(id);
    }
    return undefined;
  };
  return search([...byId.keys()], []);
}
