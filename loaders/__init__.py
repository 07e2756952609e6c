"""Files, named datasets and generators, as one plain edge table."""
