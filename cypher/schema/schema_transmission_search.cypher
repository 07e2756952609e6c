// Finds a search's likely transmissions.
// :param {}
CREATE INDEX hideseek_transmission_search IF NOT EXISTS
FOR ()-[edge:MAY_HAVE_INFECTED]-() ON (edge.search)
