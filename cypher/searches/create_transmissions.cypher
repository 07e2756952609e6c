// Write a batch of a search's likely transmissions. Infectors and cases are positions among runs
// of ranks, as in create_plan_edges.
// :param {id: 's1', version: 'v2', firsts: [0], lasts: [2], found: 3, infectors: [0, 1], cases: [2, 2], probabilities: [0.75, 0.25]}
UNWIND range(0, size($firsts) - 1) AS i
MATCH (node:Node {network_version: $version})
USING INDEX node:Node(network_version, rank)
WHERE $firsts[i] <= node.rank <= $lasts[i]
WITH node ORDER BY node.rank
WITH collect(node) AS nodes
WHERE size(nodes) = $found
UNWIND range(0, size($cases) - 1) AS j
WITH j, nodes[$infectors[j]] AS infector, nodes[$cases[j]] AS infected
CREATE (infector)-[:MAY_HAVE_INFECTED {search: $id, probability: $probabilities[j]}]->(infected)
RETURN count(*) AS created
