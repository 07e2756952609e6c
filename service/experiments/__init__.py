"""Simulation studies on networks in memory. Nothing here knows of Neo4j or HTTP."""
