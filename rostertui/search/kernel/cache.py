"""Where the compiled kernel is kept, and compiling it in a process of its own.

Compiling holds the interpreter's lock and cannot be interrupted, so a thread would freeze the
screen and ignore Ctrl+C.
"""

import atexit
import hashlib
import os
import platform
import shutil
import subprocess
import sys
import tempfile
import threading
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path

from platformdirs import user_cache_path

_FOLDER_VARIABLE = "ROSTERTUI_CACHE"
_compiling = threading.Lock()


@cache
def _root() -> Path:
    root = Path(os.environ.get(_FOLDER_VARIABLE) or user_cache_path("rostertui"))
    with suppress(OSError):
        root.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=root).close()
        return root
    scratch = tempfile.mkdtemp(prefix="rostertui-")
    atexit.register(shutil.rmtree, scratch, ignore_errors=True)
    return Path(scratch)


@cache
def cache_folder() -> Path:
    """numba misses edits to the functions that a cached one calls, so the name covers them all."""
    digest = hashlib.sha256(f"{sys.version} {platform.machine()} {version('numba')}".encode())
    for path in sorted(Path(__file__).parent.glob("*.py")):
        digest.update(f"{path} {path.stat().st_mtime}".encode())
    return _root() / f"kernel-{digest.hexdigest()[:16]}"


def is_compiled() -> bool:
    return (cache_folder() / "ready").exists()


def ensure_compiled(stop: threading.Event) -> None:
    """Compile the kernel unless it is cached, giving up as soon as `stop` is set."""
    while not _compiling.acquire(timeout=0.1):
        if stop.is_set():
            return
    try:
        if not is_compiled():
            _compile_apart(stop)
    finally:
        _compiling.release()


def _compile_apart(stop: threading.Event) -> None:
    package_parent = str(Path(__file__).parents[3])
    script = "import sys; sys.path.append(sys.argv[1]); from rostertui.search.kernel import warm_up"
    with subprocess.Popen(
        [sys.executable, "-P", "-c", f"{script}; warm_up.main()", package_parent],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        env=os.environ | {_FOLDER_VARIABLE: str(_root())},
        start_new_session=True,
    ) as child:
        while child.poll() is None:
            if stop.wait(0.05):
                child.kill()
