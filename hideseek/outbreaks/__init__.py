"""Spreading models."""

from hideseek.outbreaks.named_outbreaks import run_outbreak
from hideseek.outbreaks.options import OutbreakOptions
from hideseek.outbreaks.outbreak_result import Outbreak
from hideseek.outbreaks.spreading import simulate

__all__ = ["Outbreak", "OutbreakOptions", "run_outbreak", "simulate"]
