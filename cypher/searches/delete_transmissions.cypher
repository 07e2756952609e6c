// Remove some of the likely transmissions of an unpublished search.
// :param {token: 's1', limit: 50000}
MATCH ()-[edge:MAY_HAVE_INFECTED {search: $token}]->()
USING INDEX edge:MAY_HAVE_INFECTED(search)
WITH edge LIMIT $limit
DELETE edge
RETURN count(*) AS deleted
