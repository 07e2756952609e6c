"""How the work runs: compiled loops, limits on time and memory, and progress."""

from hideseek.runtime.clock import budget_clock
from hideseek.runtime.compiling import kernel
from hideseek.runtime.deadline import Cancelled, cancelled_by, check_deadline, time_limit
from hideseek.runtime.memory import MemoryBudget, claim_memory, give_back_memory, temporary_claims
from hideseek.runtime.progress import Progress, silent
from hideseek.runtime.stages import recording, stage
from hideseek.runtime.structs import Float32, Int32, Struct, Structs, codes, copy_of
from hideseek.runtime.threads import in_threads

__all__ = [
    "Cancelled",
    "Float32",
    "Int32",
    "MemoryBudget",
    "Progress",
    "Struct",
    "Structs",
    "budget_clock",
    "cancelled_by",
    "check_deadline",
    "claim_memory",
    "codes",
    "copy_of",
    "give_back_memory",
    "in_threads",
    "kernel",
    "recording",
    "silent",
    "stage",
    "temporary_claims",
    "time_limit",
]
