"""`python -m hideseek` is the `hideseek` command."""

from service.cli import main

main()
