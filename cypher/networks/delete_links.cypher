// Remove some of the edges that leave a range of an unpublished network's nodes.
// :param {version: 'v2', first: 0, stop: 10000, limit: 50000}
MATCH (node:Node {network_version: $version})
USING INDEX node:Node(network_version, rank)
WHERE $first <= node.rank < $stop
MATCH (node)-[edge:LINK|INFECTS|MAY_HAVE_INFECTED]->()
WITH edge LIMIT $limit
DELETE edge
RETURN count(*) AS deleted
