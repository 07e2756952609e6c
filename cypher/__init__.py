"""The Cypher queries, one to a file. Each opens with its purpose and an example `:param` line."""
