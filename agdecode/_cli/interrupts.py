"""Ctrl-C, SIGTERM and SIGHUP end a command by an exception in the main thread, so that it cleans up.

They wait for the end of a write, since a batch is more than a pipe takes at once. A second one does not wait.
"""

import signal
from time import monotonic

# Nobody may be there to repeat a SIGTERM or SIGHUP, so it waits only this long for a write. Within that time another
# is ignored: `timeout` and a closing terminal each send two, and the second would cut the cleaning up short.
GRACE_SECONDS = 2


class Stopped(KeyboardInterrupt):
    """Raised for a signal. It is a KeyboardInterrupt, so that libraries too give way to it."""

    def __init__(self, number: int) -> None:
        self.number = number


class _Writing:
    def __init__(self) -> None:
        self._is_open, self._owed, self._deaf_until = False, 0, 0.0
        self._watched: list[int] = []

    def watch(self) -> None:
        # A job that was started to ignore a signal, as by `nohup`, goes on ignoring it.
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            if signal.getsignal(number) != signal.SIG_IGN:
                signal.signal(number, self._on_signal)
                self._watched.append(number)

    def unwatch(self) -> None:
        """Stop catching signals. With nothing left to clean up, one may end the process at once."""
        for number in self._watched:
            signal.signal(number, signal.SIG_DFL)

    def _on_signal(self, number: int, _: object) -> None:
        if number != signal.SIGINT:
            if monotonic() < self._deaf_until:
                return
            self._deaf_until = monotonic() + GRACE_SECONDS
        if self._owed or not self._is_open:
            raise Stopped(number)
        self._owed = number
        if number != signal.SIGINT:
            signal.signal(signal.SIGALRM, lambda *_: self.__exit__())
            signal.alarm(GRACE_SECONDS)

    def __enter__(self) -> None:
        self._is_open = True

    def __exit__(self, *_: object) -> None:
        self._is_open = False
        owed, self._owed = self._owed, 0
        if owed:
            signal.alarm(0)
            raise Stopped(owed)


writing = _Writing()
