"""within-memory.py MiB COMMAND...

Runs COMMAND with --max-memory=MiB, and exits as it does, or with 100 if it ever held more.
"""

import resource
import subprocess
import sys

limit = int(sys.argv[1])
code = subprocess.run([*sys.argv[2:], f"--max-memory={limit}"]).returncode
peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
if peak > limit:
    print(f"the peak was {peak:.0f} MiB", file=sys.stderr)
sys.exit(100 if peak > limit else code)
