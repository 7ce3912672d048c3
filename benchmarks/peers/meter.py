"""Runs a command, and writes its peak resident megabytes and CPU seconds to a descriptor: meter.py FD COMMAND...

A process's peak includes the memory of the one that started it, so a large benchmark starts it through this small one.
"""

import os
import sys

if __name__ == "__main__":
    report, command = int(sys.argv[1]), sys.argv[2:]
    os.set_inheritable(report, False)
    _, status, usage = os.wait4(os.posix_spawnp(command[0], command, os.environ), 0)
    megabytes = usage.ru_maxrss / (1024**2 if sys.platform == "darwin" else 1024)
    os.write(report, f"{megabytes} {usage.ru_utime + usage.ru_stime}".encode())
    sys.exit(1 if status else 0)
