"""A long call lets Python run, and stops when it is told to."""

import signal
import subprocess
import sys
import threading
from pathlib import Path

import holocert
import pytest

# With these limits, each of these runs for hours.
ENDLESS = "a(n) = mod(a(n-1)^2 + 1, 10^30 + 57); a(0) = 1"
CLAIM = "sum(k=0..n, floor(a(k)/10^40)^k) = 1"
CALLS = [
    f"holocert.prove({CLAIM!r}, {ENDLESS!r}, scale_limits=65536)",
    "holocert.terms('a(n) = binomial(2n, n)', index=10**13, mod=2**61 - 1, scale_limits=65536)",
    "holocert.audit('long.claims', timeout=10**5, scale_limits=65536)",
]

# Another thread sends the Ctrl-C, which it can do only while the call has let go of the GIL.
INTERRUPTED = """
import os, signal, threading, time, holocert
threads = lambda: len(os.listdir("/proc/self/task"))
def interrupt():
    while threads() < 3 or time.process_time() < started + 0.3:
        time.sleep(0.01)
    os.kill(os.getpid(), signal.SIGINT)
started = time.process_time()
threading.Thread(target=interrupt, daemon=True).start()
try:
    {call}
except KeyboardInterrupt:
    while threads() > 1:
        time.sleep(0.01)
    print("stopped, and then", holocert.prove("n = n").verdict)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="it counts threads in /proc")
@pytest.mark.parametrize("call", CALLS, ids=["prove", "terms", "audit"])
def test_ctrl_c_ends_the_call_and_its_threads(call: str) -> None:
    Path("long.claims").write_text(f"given: {ENDLESS}\nclaim: {CLAIM}\n")
    command = [sys.executable, "-c", INTERRUPTED.format(call=call)]
    ended = subprocess.run(command, capture_output=True, text=True, timeout=120, check=False)
    assert (ended.stdout, ended.stderr) == ("stopped, and then proved\n", "")


@pytest.mark.skipif(sys.platform == "win32", reason="it sends a signal")
def test_ctrl_c_ends_the_program() -> None:
    Path("long.claims").write_text(f"claim: n = n\n\ngiven: {ENDLESS}\nclaim: {CLAIM}\n")
    command = ["holocert", "audit", "long.claims", "--json", "--timeout", "100000", "--scale-limits", "65536"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as program:
        assert program.stdout is not None and b"proved" in program.stdout.readline()
        program.send_signal(signal.SIGINT)
        assert program.wait() == 130


def test_a_timeout_is_undecided_or_an_error() -> None:
    result = holocert.prove(CLAIM, ENDLESS, timeout=0.1, scale_limits=65536)
    assert result.verdict == "undecided"
    with pytest.raises(TimeoutError):
        holocert.terms("a(n) = binomial(2n, n)", index=10**13, mod=2**61 - 1, timeout=0.1, scale_limits=65536)


def test_deep_formulas_need_none_of_the_callers_stack() -> None:
    verdicts = []
    claim = "(1 + " * 90 + "n" + ")" * 90 + " = n + 90"
    usual = threading.stack_size(128 << 10)
    try:
        thread = threading.Thread(target=lambda: verdicts.append(holocert.prove(claim).verdict))
        thread.start()
        thread.join()
    finally:
        threading.stack_size(usual)
    assert verdicts == ["proved"]
