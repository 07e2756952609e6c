from .arenas import Arena as Arena
from .estimators import Location as Location
from .games import Game as Game
from .games import Tradeoff as Tradeoff
from .library import Network as Network
from .library import arena as arena
from .library import bfs_tree as bfs_tree
from .library import game as game
from .library import jordan_centers as jordan_centers
from .library import locate as locate
from .library import monitors as monitors
from .library import plan as plan
from .library import simulate as simulate
from .library import tradeoff as tradeoff
from .monitoring import Monitors as Monitors
from .network import BfsTree as BfsTree
from .outbreaks import Outbreak as Outbreak
from .strategies import Plan as Plan

__version__: str
