"""The requests and answers that the API and the commands share."""
