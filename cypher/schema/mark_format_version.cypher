// Record the format version, unless it or a later one is recorded. From then on older releases
// keep out, and what they stored waits for its migration.
// :param {format_version: 3}
MERGE (store:HideseekStore {name: 'hideseek'})
ON CREATE SET store.format_version = $format_version
SET store.locked = true REMOVE store.locked
WITH store WHERE store.format_version < $format_version
SET store.format_version = $format_version, store.migrating = true
