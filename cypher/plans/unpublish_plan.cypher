// Remove a plan's summary. Its edges are removed afterwards, in batches.
// :param {id: 'p1'}
MATCH (plan:HideseekPlan {id: $id})
SET plan.locked = true
DETACH DELETE plan
WITH count(*) AS deleted
RETURN deleted,
       COLLECT { MATCH (store:HideseekStore) RETURN store.format_version }[0] AS format_version
