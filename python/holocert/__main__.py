"""`python -m holocert` is the program `holocert`."""

import sys

from ._programs import holocert

sys.exit(holocert())
