"""How the work runs: compiled loops, limits on time and memory, progress, imports on demand."""

from hideseek.runtime.compiling import kernel, kernel_like, simple_kernel
from hideseek.runtime.deadline import Cancelled, cancelled_by, check_deadline, time_limit
from hideseek.runtime.imports import on_demand
from hideseek.runtime.lifetime import is_one_shot, one_shot
from hideseek.runtime.memory import MemoryBudget, claim_memory, give_back_memory, temporary_claims
from hideseek.runtime.progress import Progress, silent
from hideseek.runtime.stages import recording, stage

__all__ = [
    "Cancelled",
    "MemoryBudget",
    "Progress",
    "cancelled_by",
    "check_deadline",
    "claim_memory",
    "give_back_memory",
    "is_one_shot",
    "kernel",
    "kernel_like",
    "on_demand",
    "one_shot",
    "recording",
    "silent",
    "simple_kernel",
    "stage",
    "temporary_claims",
    "time_limit",
]
