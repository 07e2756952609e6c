// Turns the service's map of a part of the network into the base of a scene.

const SPAN = 1000;

/** `layer(kind, ids, more)` makes a layer of marks for the `scene`, of the ids that are drawn. */
export function mapScene(map) {
  const scale = SPAN / Math.max(1, ...map.points.flat().map(Math.abs));
  const nodes = map.ids.map((id, row) => {
    const [x, y] = map.points[row];
    return { id, x: scale * x, y: -scale * y, at: Infinity };
  });
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const links = map.edges.map(([from, to]) => ({ from: nodes[from], to: nodes[to] }));
  const layer = (kind, ids, more) => ({
    kind,
    nodes: ids.map((id) => byId.get(id)).filter(Boolean),
    ...more,
  });
  return { scene: { nodes, links, path: [], end: 0 }, layer };
}
