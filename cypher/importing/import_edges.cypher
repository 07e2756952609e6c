// Someone else's edges of one type, between the nodes that import_nodes gives.
// :param {type: 'KNOWS', label: 'Person', id: 'id', weight: 'weight', time: 'at', until: null}
MATCH (a)-[edge]->(b)
WHERE type(edge) = $type AND ($label IS NULL OR ($label IN labels(a) AND $label IN labels(b)))
  AND none(node IN [a, b] WHERE node:Node AND node.network_version IS NOT NULL)
RETURN a[$id] AS source, b[$id] AS target, edge[$weight] AS weight,
       edge[$time] AS time, edge[$until] AS until
