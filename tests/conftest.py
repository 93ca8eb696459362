"""The program under test, named by $MICROTUBE, as a fixture."""
import contextlib
import json
import os
import pty
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]


class Program:
    """Runs microtube in a scratch folder."""

    path = os.environ.get("MICROTUBE", str(ROOT / "build" / "microtube"))
    root = ROOT
    case7 = ROOT / "cases" / "hong2012" / "case7.toml"

    def __init__(self, folder):
        self.folder = folder

    def command(self, *arguments, settings=None):
        overrides = [word for key, value in (settings or {}).items() for word in ("--set", f"{key}={value}")]
        return [self.path, *map(str, arguments), *overrides]

    def __call__(self, *arguments, settings=None, status=0, **options):
        done = subprocess.run(self.command(*arguments, settings=settings), cwd=self.folder, capture_output=True,
                              text=True, timeout=300, **options)
        assert done.returncode == status, done.stderr
        return done

    def json(self, *arguments, **options):
        return json.loads(self(*arguments, "--json", **options).stdout)


def on_a_terminal(command, folder, with_stdout=False):
    """All that a successful command writes to a terminal, which hands it over in pieces of any size."""
    screen, terminal = pty.openpty()
    shown = b""
    stdout = terminal if with_stdout else subprocess.DEVNULL
    with subprocess.Popen(command, cwd=folder, stdout=stdout, stderr=terminal) as process:
        os.close(terminal)
        # Linux reports the end of a terminal's output as an error.
        with open(screen, "rb", buffering=0) as output, contextlib.suppress(OSError):
            while piece := output.read(4096):
                shown += piece
    assert process.returncode == 0, shown
    return shown.decode()


PACKAGES = Path(Program.path).parent / "python"
sys.path.insert(0, str(PACKAGES))
needs_extension = pytest.mark.skipif(not any(PACKAGES.glob("microtube/_core.*.so")), reason="built without Python")


@pytest.fixture
def microtube(tmp_path):
    return Program(tmp_path)
