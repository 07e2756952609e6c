// Write a batch of edges. Each of their nodes is found once, by the element id that create_nodes
// gave; sources and targets are positions among them. Neo4j reuses the ids of deleted nodes, so
// nothing is written unless every node is the one expected. A null, or a list that ends early,
// sets no property. The kinds of edge j are kind_sets[kinds[j]]. Its contacts are those from
// offsets[j] up to offsets[j + 1], and a date comes as milliseconds since 1970.
// :param {version: 'v2', elements: ['4:db:0', '4:db:1'], ranks: [0, 1], sources: [0], targets: [1], mutual: [], weights: [2.5], reverse_weights: [], kind_sets: [['home', 'ward']], kinds: [0], offsets: [0, 2], starts: [0.0, 60.0], ends: [20.0, 80.0], reversed: [], dated: false}
UNWIND range(0, size($elements) - 1) AS i
MATCH (node) WHERE elementId(node) = $elements[i]
  AND node.network_version = $version AND node.rank = $ranks[i]
WITH node ORDER BY i
WITH collect(node) AS nodes
WHERE size(nodes) = size($elements)
UNWIND range(0, size($sources) - 1) AS j
WITH j, nodes[$sources[j]] AS source, nodes[$targets[j]] AS target,
     $offsets[j] AS first, $offsets[j + 1] AS stop
CREATE (source)-[:LINK {
  mutual: $mutual[j], weight: $weights[j], reverse_weight: $reverse_weights[j],
  kinds: $kind_sets[$kinds[j]],
  contact_starts: [time IN $starts[first..stop] |
    CASE WHEN $dated THEN datetime({epochMillis: time, timezone: 'Z'}) ELSE time END],
  contact_ends: [time IN $ends[first..stop] |
    CASE WHEN $dated THEN datetime({epochMillis: time, timezone: 'Z'}) ELSE time END],
  contact_reversed: CASE WHEN $mutual[j] THEN $reversed[first..stop] END
}]->(target)
RETURN count(*) AS created
