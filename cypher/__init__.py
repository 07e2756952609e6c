"""The Cypher queries."""
