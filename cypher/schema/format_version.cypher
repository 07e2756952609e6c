// The format version of what hideseek stored here; null in a database that it has not used.
// With it, whether a sweep has anything to do.
// :param {}
MATCH (store:HideseekStore)
WITH max(store.format_version) AS format_version, count(store.migrating) > 0 AS migrating
RETURN format_version, migrating,
       EXISTS { (lease:HideseekLease) WHERE lease.expires_at < datetime.realtime() } AS expired
