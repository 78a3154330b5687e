"""The two programs, as the wheel installs them."""

import signal
import sys

from . import _native


def holocert() -> int:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.holocert_main(["holocert", *sys.argv[1:]])


def holocert_check() -> int:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.holocert_check_main(["holocert-check", *sys.argv[1:]])
