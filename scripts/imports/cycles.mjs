/**
 * The cycles among the children of any one folder. A child is a folder with all that is below it, or
 * a file. Files alone may form a cycle, as mutual recursion does. Each step of a cycle has the
 * `sibling`, and an `example` of an import by which that leads to the next.
 */
export function cyclesAmong(imports) {
  const graph = new Map();
  for (const each of imports) {
    const [from, to] = siblingsOf(each);
    graph.set(from, (graph.get(from) ?? new Map()).set(to, each));
  }
  const cycles = [];
  const isReported = (folder) => cycles.flat().some(({ sibling }) => sibling === folder);
  for (const folder of [...graph.keys()].filter((name) => name.endsWith("/"))) {
    const cycle = isReported(folder) ? undefined : shortestCycle(folder, graph);
    if (cycle) cycles.push(cycle);
  }
  return cycles;
}

/** The two children of the deepest folder that holds both ends of an import. */
function siblingsOf({ from, to }) {
  const [first, second] = [from, to].map((file) => file.split(/(?<=\/)/));
  const depth = first.findIndex((name, index) => name !== second[index]);
  return [first, second].map((names) => names.slice(0, depth + 1).join(""));
}

function shortestCycle(start, graph) {
  const ways = new Map([[start, []]]);
  for (const [sibling, way] of ways) {
    for (const [next, example] of graph.get(sibling) ?? []) {
      const longer = [...way, { sibling, example }];
      if (next === start) return longer;
      if (!ways.has(next)) ways.set(next, longer);
    }
  }
  return undefined;
}
