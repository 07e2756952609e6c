"""The use cases, which the API and the commands both call."""
