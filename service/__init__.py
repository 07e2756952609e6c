"""The hideseek service: use cases, mathematics, store, HTTP API, commands and page."""
