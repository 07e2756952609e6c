// Turn a search back into a draft, which is removed afterwards, in batches.
// :param {id: 's1'}
MATCH (search:HideseekSearch {id: $id})
SET search.locked = true REMOVE search.locked
WITH search WHERE search.id IS NOT NULL
REMOVE search:Search:HideseekSearch
SET search:HideseekDraft, search = {of: $id, network_version: search.network_version}
WITH count(*) AS deleted
RETURN deleted,
       COLLECT { MATCH (store:HideseekStore) RETURN store.format_version }[0] AS format_version
