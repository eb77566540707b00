"""Imitate another processor, whose logarithms and exponentials differ in their last bits.

python -m tests.other_processor SEED FILE  pickle all that the lessons show
pytest -p tests.other_processor ...        run any tests that way, with seed 1
"""

import gc
import pickle
import sys
from pathlib import Path

import numpy as np
import scipy.special
import scipy.stats


def nudged(function, seed):
    """Move each inexact result by up to two units in the last place, always the same way."""

    def other(*arguments, **options):
        result = function(*arguments, **options)
        values = np.asarray(result)
        if options or values.dtype != np.float64:
            return result
        bits = values.view(np.uint64)
        with np.errstate(all="ignore"):
            mixed = ((bits + np.uint64(seed)) * np.uint64(0x9E3779B97F4A7C15)) >> np.uint64(40)
            steps = np.where(bits & np.uint64(2**24 - 1), mixed % np.uint64(5) - 2.0, 0)
            return result * (1 + steps * 2.0**-53 * (np.abs(np.abs(values) - 1) > 1e-15))

    return other


def imitate(seed):
    """Call this before importing the models, which take these functions by name."""
    for name in ("exp", "expm1", "log", "log1p"):
        setattr(np, name, nudged(getattr(np, name), seed))
    for name in ("erfcx", "log_ndtr", "ndtr", "ndtri"):
        setattr(scipy.special, name, nudged(getattr(scipy.special, name), seed))


def pytest_configure():
    imitate(seed=1)


if __name__ == "__main__":
    gc.set_threshold(50_000)  # as in conftest.py
    imitate(int(sys.argv[1]))
    from tests.lesson_runs import LESSONS, all_shown, read_cells, run_cells

    shown = [all_shown(run_cells(read_cells(lesson))) for lesson in LESSONS]
    Path(sys.argv[2]).write_bytes(pickle.dumps(shown))
