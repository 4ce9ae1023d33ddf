"""A project may be touched on the main thread alone, and algorithms run on others."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Future, wait

from qgis.PyQt.QtCore import QObject, pyqtSignal

# The main thread may be waiting for this one, as when QGIS quits.
PATIENCE_S = 5


class _Courier(QObject):
    """It is made when the plugin is loaded, and so belongs to the main thread."""

    posted = pyqtSignal(object)

    def __init__(self) -> None:
        super().__init__()
        self.posted.connect(self.deliver)

    def deliver(self, job: Callable[[], None]) -> None:
        job()


_COURIER = _Courier()


def call(function: Callable[[], None]) -> bool:
    """Waits for it and passes on its error. `False` means that it is left for later."""
    outcome: Future[None] = Future()

    def job() -> None:
        outcome.set_running_or_notify_cancel()
        try:
            function()
            outcome.set_result(None)
        except Exception as error:
            outcome.set_exception(error)

    _COURIER.posted.emit(job)
    wait([outcome], PATIENCE_S)
    has_started = outcome.running() or outcome.done()
    if has_started:
        outcome.result()
    return has_started
