"""What the script `dary-fp` runs first, so that Ctrl-C during the imports prints no traceback.

It is installed beside the package, as `_dary_fp_launcher`. Inside the package, it could not run
until `dary_fp/__init__.py` had imported nearly everything.
"""

import signal
from os import _exit


def main() -> int:
    usual = signal.getsignal(signal.SIGINT)
    if usual != signal.SIG_IGN:  # as it is in a shell's background job
        signal.signal(signal.SIGINT, lambda *_: _exit(130))  # there is nothing to clean up yet
    from dary_fp import cli

    signal.signal(signal.SIGINT, usual)
    return cli.main()
