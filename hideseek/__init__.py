"""What every layer of hideseek shares: the version and, in `hideseek.errors`, the errors."""

__all__ = ["__version__"]

__version__ = "0.1.0"
