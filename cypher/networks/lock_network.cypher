// Hold off a network's replacement and deletion until this transaction ends.
// :param {name: 'power-grid'}
MATCH (network:HideseekNetwork {name: $name})
SET network.locked = true REMOVE network.locked
RETURN network.version AS version, network.nodes AS nodes,
       COLLECT { MATCH (store:HideseekStore) RETURN store.format_version }[0] AS format_version
