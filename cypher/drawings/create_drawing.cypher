// Write the picture of a plan or a search: a copy of each node, labelled by its role. Roles list
// positions among the ranks, and an edge is two positions and a number. Browser captions by name,
// in which the node's own name takes the place of an @.
// :param {of: 'p1', version: 'v2', ranks: [0, 1], captions: ['source @', '@'], roles: {source: [0], dominant: [1]}, edges: {dominant: [[0, 1, 1.0]]}}
CREATE (drawing:HideseekDrawing {of: $of, network_version: $version})
WITH drawing
UNWIND range(0, size($ranks) - 1) AS i
WITH drawing, i, COLLECT {
  MATCH (node:Node {network_version: $version, rank: $ranks[i]})
  USING INDEX node:Node(network_version, rank)
  RETURN node
}[0] AS original
CREATE (drawing)-[:DRAWS {place: i}]->(copy {
  name: replace($captions[i], '@', coalesce(toStringOrNull(original.name), '')), id: original.id
})
WITH copy ORDER BY i
WITH collect(copy) AS copies
FOREACH (copy IN [at IN $roles.source | copies[at]] | SET copy:HideseekSource)
FOREACH (copy IN [at IN $roles.hub | copies[at]] | SET copy:HideseekHub)
FOREACH (copy IN [at IN $roles.center | copies[at]] | SET copy:HideseekCenter)
FOREACH (copy IN [at IN $roles.crowd | copies[at]] | SET copy:HideseekCrowd)
FOREACH (copy IN [at IN $roles.dominant | copies[at]] | SET copy:HideseekDominant)
FOREACH (copy IN [at IN $roles.slowed | copies[at]] | SET copy:HideseekSlowed)
FOREACH (copy IN [at IN $roles.infected | copies[at]] | SET copy:HideseekInfected)
FOREACH (copy IN [at IN $roles.suspect | copies[at]] | SET copy:HideseekSuspect)
FOREACH (copy IN [at IN $roles.ranked | copies[at]] | SET copy:HideseekRanked)
FOREACH (copy IN [at IN $roles.imported | copies[at]] | SET copy:HideseekImported)
FOREACH (copy IN [at IN $roles.note | copies[at]] | SET copy:HideseekNote)
FOREACH (edge IN $edges.stem | FOREACH (a IN [copies[edge[0]]] | FOREACH (b IN [copies[edge[1]]] |
  CREATE (a)-[:STEM {rate: edge[2]}]->(b))))
FOREACH (edge IN $edges.dominant | FOREACH (a IN [copies[edge[0]]] | FOREACH (b IN [copies[edge[1]]] |
  CREATE (a)-[:DOMINANT {rate: edge[2]}]->(b))))
FOREACH (edge IN $edges.slowed | FOREACH (a IN [copies[edge[0]]] | FOREACH (b IN [copies[edge[1]]] |
  CREATE (a)-[:SLOWED {rate: edge[2]}]->(b))))
FOREACH (edge IN $edges.full_rate | FOREACH (a IN [copies[edge[0]]] | FOREACH (b IN [copies[edge[1]]] |
  CREATE (a)-[:FULL_RATE {rate: edge[2]}]->(b))))
FOREACH (edge IN $edges.transmission | FOREACH (a IN [copies[edge[0]]] | FOREACH (b IN [copies[edge[1]]] |
  CREATE (a)-[:TRANSMISSION {probability: edge[2]}]->(b))))
FOREACH (edge IN $edges.linked | FOREACH (a IN [copies[edge[0]]] | FOREACH (b IN [copies[edge[1]]] |
  CREATE (a)-[:LINKED]->(b))))
