"""The node's diagnostics."""

import collections
import time

from diagnostic_msgs.msg import DiagnosticStatus, KeyValue

# Seconds without an image after which that is a warning.
SILENCE = 3.0


class Health:
    """Counts what the node does, and reports it once a period."""

    def __init__(self, name: str, topic: str) -> None:
        self._name = name
        self._topic = topic
        self.totals = collections.Counter(frames=0, failed=0, messages=0, no_reads=0)
        self.pose_fault = ""
        self._fault = ""
        self._camera = ""
        self._last_image = -SILENCE
        self._period_start = time.monotonic()
        self._seconds: list[float] = []

    def note_frame(self, camera: str, seconds: float, fault: str = "") -> None:
        self.totals["failed" if fault else "frames"] += 1
        self._camera = camera
        self._fault = fault
        self._last_image = time.monotonic()
        self._seconds.append(seconds)

    def report(self) -> DiagnosticStatus:
        now = time.monotonic()
        level, message = DiagnosticStatus.OK, "Reading"
        if now - self._last_image > SILENCE:
            level, message = DiagnosticStatus.WARN, f"No images on {self._topic}"
        elif self._fault:
            level, message = DiagnosticStatus.ERROR, self._fault
        elif self.pose_fault:
            level, message = DiagnosticStatus.WARN, f"No poses: {self.pose_fault}"
        values = {
            **{key: str(count) for key, count in self.totals.items()},
            "frames_per_second": f"{len(self._seconds) / (now - self._period_start):.1f}",
            "slowest_frame_ms": f"{1000 * max(self._seconds, default=0):.1f}",
        }
        self._period_start, self._seconds = now, []
        pairs = [KeyValue(key=key, value=value) for key, value in values.items()]
        return DiagnosticStatus(
            level=level, name=self._name, message=message, hardware_id=self._camera, values=pairs
        )
