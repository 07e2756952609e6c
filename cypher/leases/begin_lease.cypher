// Note that the data under a token (a network's version or a plan's id) is unpublished,
// and who is writing or removing it.
// :param {token: 'v2', kind: 'network', nodes: 3, owner: 'me', seconds: 60}
CREATE (:HideseekLease {
  token: $token, kind: $kind, nodes: $nodes, owner: $owner,
  expires_at: datetime.realtime() + duration({seconds: $seconds})
})
RETURN COLLECT { MATCH (store:HideseekStore) RETURN store.format_version }[0] AS format_version
