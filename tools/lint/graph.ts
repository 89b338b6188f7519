/** Walks over a graph of files or folders. */

export type Successors = (node: string) => readonly string[];

/** All that is one step or more away. It has the start only if that is in a circle. */
export function reachedFrom(start: string, successorsOf: Successors): Set<string> {
  const reached = new Set(successorsOf(start));
  for (const node of reached) for (const next of successorsOf(node)) reached.add(next);
  return reached;
}

/** The strongly connected component of a node, sorted. Empty if the node is in no circle. */
export function circleOf(start: string, successorsOf: Successors): string[] {
  const predecessors = new Map<string, string[]>();
  reachedFrom(start, (node) => {
    const successors = successorsOf(node);
    for (const next of successors) predecessors.set(next, [...(predecessors.get(next) ?? []), node]);
    return successors;
  });
  return [...reachedFrom(start, (node) => predecessors.get(node) ?? [])].sort();
}
