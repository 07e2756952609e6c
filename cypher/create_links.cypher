// Write a batch of edges. The targets of sources[i] lie between starts[i] and starts[i + 1].
// :param {version: 'v2', sources: [0, 1], starts: [0, 2, 3], targets: [1, 2, 2]}
UNWIND range(0, size($sources) - 1) AS i
MATCH (source:Node {network_version: $version, rank: $sources[i]})
USING INDEX source:Node(network_version, rank)
UNWIND $targets[$starts[i]..$starts[i + 1]] AS rank
MATCH (target:Node {network_version: $version, rank: rank})
USING INDEX target:Node(network_version, rank)
CREATE (source)-[:LINK]->(target)
RETURN count(*) AS created
