"""`python -m parmce`."""

from parmce.cli import main

main()
