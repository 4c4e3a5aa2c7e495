/** For each node, the nodes that it points to. */
export type Graph = readonly (readonly number[])[];

export function toGraph(
  size: number,
  edges: readonly { from: number; to: number }[],
  reverse = false,
): Graph {
  const graph = Array.from({ length: size }, (): number[] => []);
  for (const { from, to } of edges) graph[reverse ? to : from]!.push(reverse ? from : to);
  return graph;
}

/** The nodes that `starts` lead to, themselves included, going around those in `taken` and adding to it. */
export function flood(graph: Graph, starts: readonly number[], taken = new Set<number>()): number[] {
  const reached: number[] = [];
  const reach = (node: number): void => {
    if (!taken.has(node)) reached.push(node);
    taken.add(node);
  };
  starts.forEach(reach);
  for (const node of reached) graph[node]!.forEach(reach);
  return reached;
}

/** The nodes that lead back to themselves, by Kosaraju's method. Every node must be reachable from 0. */
export function nodesOnCycles(forward: Graph, backward: Graph): number[] {
  const finished: number[] = [];
  const nextEdge = new Map([[0, 0]]);
  for (const stack = [0]; stack.length;) {
    const node = stack.at(-1)!;
    const edge = nextEdge.get(node)!;
    const target = forward[node]![edge];
    nextEdge.set(node, edge + 1);
    if (target === undefined) finished.push(stack.pop()!);
    else if (!nextEdge.has(target)) {
      nextEdge.set(target, 0);
      stack.push(target);
    }
  }
  const taken = new Set<number>();
  return finished.reverse().flatMap((node) => {
    const group = flood(backward, [node], taken);
    return group.length > 1 || forward[node]!.includes(node) ? group : [];
  });
}
