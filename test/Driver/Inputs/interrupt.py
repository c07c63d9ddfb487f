"""interrupt.py SIGNAL default|ignored INPUT: signals a run that has begun to replace out/a.aut."""

import os
import signal
import subprocess
import sys
import time

number = signal.Signals[sys.argv[1]]
ignored = sys.argv[2] == "ignored"
signal.signal(number, signal.SIG_IGN if ignored else signal.SIG_DFL)

# The run cannot finish before someone reads its state map.
run = subprocess.Popen(["rtmpi", "translate", sys.argv[3], "-o", "out/a.aut", "--state-map=fifo"])
while len(os.listdir("out")) < 2:
    assert run.poll() is None, "the run ended before it made a temporary file"
    time.sleep(0.01)
run.send_signal(number)
if ignored:
    with open("fifo") as state_map:
        state_map.read()
assert run.wait() == (0 if ignored else -number), run.returncode
assert os.listdir("out") == ["a.aut"], os.listdir("out")
