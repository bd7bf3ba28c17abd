"""A crash log that holds no staff data."""

import platform
import tempfile
import traceback
from contextlib import suppress
from pathlib import Path

from platformdirs import user_log_path

from rostertui.version import VERSION


def report_crash(error: BaseException) -> str:
    """Log where it happened, but no message or variable: those can hold names. Returns what to
    tell the user.
    """
    lines = [f"rostertui {VERSION}, Python {platform.python_version()}, {platform.system()}"]
    cause: BaseException | None = error
    while cause and len(lines) < 500:
        frames = traceback.extract_tb(cause.__traceback__)
        lines += [
            type(cause).__name__,
            *(f"  {'/'.join(Path(f.filename).parts[-3:])}:{f.lineno} in {f.name}" for f in frames),
        ]
        cause = getattr(cause, "error", None) or cause.__cause__ or cause.__context__
        cause = cause if isinstance(cause, BaseException) else None
    message = "rostertui met a fault of its own. Your files are unchanged."
    with suppress(OSError):
        folder = user_log_path("rostertui", ensure_exists=True)
        with tempfile.NamedTemporaryFile(
            "w", prefix="crash-", suffix=".log", dir=folder, delete=False
        ) as log:
            log.write("\n".join(lines) + "\n")
        message += f" Please report it with this log, which holds no staff data: {log.name}"
    return message
