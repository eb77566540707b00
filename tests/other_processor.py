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
    # A result's last 16 bits choose its factor. The ends hold those that are exact, or all but 1.
    factors = 1 + np.random.default_rng(seed).integers(-2, 3, 2**16) * 2.0**-53
    factors[:5] = factors[-9:] = 1

    def other(*arguments, **options):
        result = function(*arguments, **options)
        values = np.asarray(result)
        if options or values.dtype != np.float64:
            return result
        return result * factors[values.view(np.int64) & 0xFFFF]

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
