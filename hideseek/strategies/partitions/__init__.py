"""The rules that split a network into crowds. They see neither the source nor the time."""

from hideseek.strategies.partitions.crowds import Crowds, Hub, crowds_around

__all__ = ["Crowds", "Hub", "crowds_around"]
