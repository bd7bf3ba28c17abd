"""Where a desk is kept between runs. Each open window has a locked slot of its own."""

import hashlib
import json
import os
import threading
from collections.abc import Callable
from contextlib import suppress
from itertools import count
from pathlib import Path

from filelock import FileLock, Timeout
from platformdirs import user_state_path

from rostertui.jobs.stored_work import FORMAT, Document, Snapshot
from rostertui.model.faults import InputError
from rostertui.sheets.write.atomic import write_atomically

_KEYS = {
    "format",
    "inputs",
    "start",
    "settings",
    "objectives",
    "limits",
    "absences",
    "pins",
    "rosters",
}


class Store:
    """Takes over the work of every slot that no other window holds."""

    def __init__(self, path: Path, on_trouble: Callable[[str], None]) -> None:
        root = Path(os.environ.get("ROSTERTUI_STATE") or user_state_path("rostertui"))
        self._folder = root / "work" / hashlib.sha256(os.fsencode(path.resolve())).hexdigest()[:20]
        self._on_trouble = on_trouble
        self._slots: dict[Path, FileLock] = {}
        self._pending: Snapshot | None = None
        self._writing = threading.Lock()
        self._queue = threading.Lock()
        self.documents: list[Document] = []
        self.remarks: list[str] = []
        try:
            self._folder.mkdir(parents=True, exist_ok=True, mode=0o700)
            self._take_slots()
        except OSError as error:
            self.remarks.append(
                f"Your work cannot be saved as you go ({error.strerror}): export before you quit."
            )

    def _lock(self, slot: Path) -> bool:
        lock = FileLock(slot.with_suffix(".lock"), thread_local=False)
        try:
            lock.acquire(blocking=False)
        except Timeout:
            self.remarks.append("This file is open in another window too. Each keeps its own work.")
            return False
        self._slots[slot] = lock
        return True

    def _take_slots(self) -> None:
        for slot in sorted(self._folder.glob("*.json"), key=lambda each: each.stat().st_mtime):
            if self._lock(slot):
                self._read(slot)
        fresh = (self._folder / f"{n}.json" for n in count(1))
        while not self._slots:
            if not (slot := next(fresh)).exists():
                self._lock(slot)

    def _read(self, slot: Path) -> None:
        try:
            document = json.loads(slot.read_bytes())
            if document["format"] > FORMAT:
                self.remarks.append("Work saved by a newer rostertui is left as it is.")
                self._slots.pop(slot).release()
            else:
                self.documents.append({key: document[key] for key in _KEYS})
        except (ValueError, KeyError, TypeError):
            slot.replace(slot.with_suffix(".damaged"))
            self.remarks.append("Some saved work was damaged, and is set aside.")

    def save(self, snapshot: Snapshot) -> None:
        """Returns at once. Of snapshots that pile up, only the last is written."""
        with self._queue:
            idle, self._pending = self._pending is None, snapshot
        if idle:
            threading.Thread(target=self.flush, daemon=True).start()

    def flush(self) -> None:
        with self._writing:
            with self._queue:
                snapshot, self._pending = self._pending, None
            if snapshot and self._slots:
                mine, *merged = self._slots
                try:
                    write_atomically(mine, snapshot.encode())
                except InputError as error:
                    self._on_trouble(
                        f"Your work was not saved. {error.faults[0].message} Export it to keep it."
                    )
                    return
                for slot in merged:
                    with suppress(OSError):
                        slot.unlink()
                    self._slots.pop(slot).release()

    def close(self) -> None:
        self.flush()
        with self._writing:
            while self._slots:
                self._slots.popitem()[1].release()
