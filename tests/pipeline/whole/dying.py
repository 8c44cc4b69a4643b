"""The bibmill command, but it meets a fault at the Nth file that it opens for writing in a stage.

Usage: dying.py FAULT STAGE N ARGUMENT...
"""

import errno
import os
import signal
import sys
from itertools import count

from pipeline.cli.main import main
from pipeline.runs import stages


def arm(fault, stage, number, workspace):
    real, writes, strikes = getattr(stages, f"{stage}_stage"), count(1), count()

    def strike(event, arguments):
        is_write = event == "open" and str(arguments[0]).startswith(workspace) and "w" in (arguments[1] or "")
        if is_write and next(writes) >= int(number):
            if fault == "ENOSPC":
                raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
            if next(strikes) == 0:
                os.kill(os.getpid(), signal.Signals[fault])

    def armed(*arguments, **options):
        sys.addaudithook(strike)
        return real(*arguments, **options)

    setattr(stages, f"{stage}_stage", armed)


if __name__ == "__main__":
    arm(*sys.argv[1:4], sys.argv[sys.argv.index("-w") + 1])
    del sys.argv[1:4]
    main()
