// The nodes in a range of ranks and the edges that leave them, then the version now published.
// An edge is its end's rank, or unless the network is plain a list of that and its properties.
// Kinds and contacts come last, if it is annotated, and a date as milliseconds since 1970.
// :param {name: 'tiny', version: 'v2', first: 0, stop: 10000, plain: true, annotated: false, dated: false}
MATCH (node:Node {network_version: $version})
USING INDEX node:Node(network_version, rank)
WHERE $first <= node.rank < $stop
WITH node ORDER BY node.rank
WITH collect(node.rank) AS ranks, collect(node.id) AS ids, collect(node.name) AS names,
     collect([(node)-[link:LINK]->(target)
              WHERE target.network_version = $version | CASE WHEN $plain THEN target.rank ELSE [
       target.rank, link.mutual IS NOT NULL, link.weight, coalesce(link.reverse_weight, 0.0),
       CASE WHEN $annotated THEN [
         link.kinds,
         CASE WHEN $dated THEN [time IN link.contact_starts | time.epochMillis] ELSE link.contact_starts END,
         CASE WHEN $dated THEN [time IN link.contact_ends | time.epochMillis] ELSE link.contact_ends END,
         link.contact_reversed
       ] END
     ] END]) AS links
RETURN ranks, ids, names, links,
       COLLECT { MATCH (now:HideseekNetwork {name: $name}) RETURN now.version }[0] AS version,
       COLLECT { MATCH (store:HideseekStore) RETURN store.format_version }[0] AS format_version
