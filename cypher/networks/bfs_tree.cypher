// The BFS tree of a source, with subtree sizes. Nodes and parents are ranks. Each column has a list
// per level; the sizes begin with the deepest.
// A `careful` walk passes over links to other people's nodes, which costs a read for each edge.
// At the hops in `upward` it steps from the nodes that are left, which changes only its speed.
// :param {network: 'power-grid', version: 'v2', source: '0', depth: 14, careful: false, upward: [9]}
OPTIONAL MATCH (network:HideseekNetwork {name: $network})
OPTIONAL MATCH (source:Node {network: $network, id: $source})
USING INDEX source:Node(network, id)
WHERE source.network_version = network.version

// Walk down level by level, since a path's bound cannot be a parameter. Growing one list that way
// takes quadratic time, so the levels are gathered in bands of about the square root of the depth.
WITH source, toInteger(sqrt($depth)) + 1 AS width
WITH width, reduce(
  bands = [[{nodes: [source], ranks: [source.rank], parents: [-1], above: []}]],
  first IN range(1, $depth, width) | bands + [
  reduce(band = [bands[-1][-1]], hop IN range(first, $depth)[..width] | band + [
    steps IN [CASE WHEN hop IN $upward THEN COLLECT {
      WITH band[-1].nodes AS front, COLLECT {
        UNWIND bands + [band] AS part UNWIND part AS done UNWIND done.nodes AS node RETURN node
      } AS reached
      MATCH (node:Node {network_version: $version})
      USING INDEX node:Node(network_version, rank)
      WHERE node.rank >= 0 AND NOT node IN reached
      WITH node, node.rank * 4294967296 AS child, front
      MATCH (node)-[:LINK]-(near) WHERE near IN front
      WITH node, child + near.rank AS key
      RETURN [key, node] ORDER BY key
    } ELSE COLLECT {
      // A neighbour is new unless it lies in this level or the one above.
      WITH band[-1].above + band[-1].nodes AS seen, band[-1] AS level
      UNWIND range(0, size(level.nodes) - 1) AS i
      WITH seen, level.nodes[i] AS near, level.ranks[i] AS parent
      MATCH (near)-[:LINK]-(node) WHERE NOT node IN seen
      WITH node, CASE WHEN NOT $careful OR node.network_version = $version
                      THEN node.rank * 4294967296 + parent END AS key
      WHERE key >= 0
      RETURN [key, node] ORDER BY key
    } END] |
    // The first step to a node is from its parent of least rank.
    [firsts IN [
      [i IN range(0, size(steps) - 1) WHERE i = 0 OR steps[i][1] <> steps[i - 1][1] | steps[i]]
    ] | {
      nodes: [step IN firsts | step[1]], ranks: [step IN firsts | step[0] / 4294967296],
      parents: [step IN firsts | step[0] % 4294967296], above: band[-1].nodes
    }][0]
  ])
]) AS bands
WITH width,
     bands[0] + COLLECT { UNWIND bands[1..] AS band UNWIND band[1..] AS level RETURN level } AS levels

// From the leaves up, line up the children of each level by parent, with a negative mark before
// and after each family. Grouping them would be plainer, but in a subquery takes quadratic memory.
WITH width, levels, COLLECT {
  UNWIND range(size(levels) - 1, 0, -1) AS depth
  WITH levels[depth].ranks + 4294967296 AS marks, coalesce(levels[depth + 1].parents, []) AS parents
  WITH COLLECT {
    UNWIND range(-size(marks), size(parents) - 1) AS i
    RETURN i ORDER BY CASE WHEN i < 0 THEN 2 * marks[i] ELSE 2 * parents[i] + 1 END
  } AS line
  RETURN {line: line, marks: [at IN range(0, size(line) - 1) WHERE line[at] < 0]}
} AS families
WITH levels, reduce(bands = [[[]]], first IN range(0, $depth, width) | bands + [
  reduce(band = [bands[-1][-1]], level IN families[first..first + width] | band + [
    below IN [band[-1]] | [i IN range(1, size(level.marks) - 1) |
      reduce(total = 1, at IN range(level.marks[i - 1] + 1, level.marks[i] - 1) |
             total + below[level.line[at]])]
  ])
]) AS bands
WITH [level IN levels | level.ranks] AS nodes, [level IN levels | level.parents] AS parents,
     COLLECT { UNWIND bands AS band UNWIND band[1..] AS sizes RETURN sizes } AS subtree_sizes,
     CASE WHEN $careful
     THEN [level IN levels | [node IN level.nodes | COUNT { (node)-[:LINK]-({network_version: $version}) }]]
     ELSE [level IN levels | [node IN level.nodes | COUNT { (node)-[:LINK]-() }]] END AS degrees

// Last, so that a version that is still published was whole during the walk.
RETURN nodes, parents, subtree_sizes, degrees,
       COLLECT { MATCH (now:HideseekNetwork {name: $network}) RETURN now.version }[0] AS version,
       COLLECT { MATCH (store:HideseekStore) RETURN store.format_version }[0] AS format_version
