// Lock a lease and extend it. No row means that it has ended or passed to another owner.
// :param {token: 'v2', owner: 'me', seconds: 60}
MATCH (lease:HideseekLease {token: $token})
SET lease.locked = true REMOVE lease.locked
WITH lease WHERE lease.owner = $owner
SET lease.expires_at = datetime.realtime() + duration({seconds: $seconds})
RETURN lease.token AS token,
       COLLECT { MATCH (store:HideseekStore) RETURN store.format_version }[0] AS format_version
