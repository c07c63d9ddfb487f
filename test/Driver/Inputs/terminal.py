"""terminal.py LINE... -- COMMAND...

Runs COMMAND on a pseudo-terminal, types a line at each prompt and then Ctrl-D, and prints what
the screen showed.
"""

import os
import pty
import select
import sys

split = sys.argv.index("--")
lines, command = sys.argv[1:split], sys.argv[split + 1:]
child, terminal = pty.fork()
if child == 0:
    os.environ["TERM"] = "dumb"  # No colours.
    os.execvp(command[0], command)

for keys in [line + "\n" for line in lines] + ["\x04"]:
    screen = b""
    while not screen.endswith(b"> "):
        if not select.select([terminal], [], [], 120)[0]:
            sys.exit("no prompt appeared")
        screen += os.read(terminal, 4096)
    print(screen.decode().replace("\r", ""), end="")
    os.write(terminal, keys.encode())
sys.exit(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
