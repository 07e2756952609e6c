"""What can be asked of a placement of monitors, beside the nodes that it must keep or avoid."""

from hideseek.interface import Options, PositiveCount, Seed
from hideseek.monitoring.placing import Against


class MonitorOptions(Options):
    count: PositiveCount
    """How many monitors to choose, beside those that exist."""
    against: Against = "flood"
    """`flood`: a source that spreads at full speed. `si`: a random outbreak."""
    seed: Seed = 0
