"""The mathematics: arrays in, results out."""
