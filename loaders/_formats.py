"""The names of the formats."""

FORMATS = ("edge-list", "gml")
