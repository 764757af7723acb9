"""The package is taken from the checkout, with the executable and the module of one build."""

import os
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "tools" / "python"))

EXECUTABLE = Path(os.environ.get("GYROFLUX_EXECUTABLE", ROOT / "build" / "gyroflux")).resolve()
os.environ["GYROFLUX_EXECUTABLE"] = str(EXECUTABLE)
os.environ.setdefault("GYROFLUX_MODULE", str(EXECUTABLE.parent / "python" / "_library.so"))
