"""Share the whole suite between the processor's cores. Named files run in one process."""

import gc
import os

import nbval.kernel
import pytest

# Threads gain nothing on arrays this small, and would fight the other workers for the cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# By default, Python would search the lessons' figures for garbage again and again.
gc.set_threshold(50_000)
# nbval lays out every message from a kernel, pictures and all, for a log that is switched off.
nbval.kernel.pformat = repr
_ON_THE_LESSONS = (
    *("tests/browser/test_lecture", "tests/browser/test_site", "tests/browser/test_slides"),
    *("tests/course/test_plans", "tests/explorers/test_extremes", "tests/lessons"),
    *("tests/notebooks", "tests/teaching/test_slides"),
)


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_auto_num_workers(config):
    named = config.args_source is pytest.Config.ArgsSource.ARGS
    return 0 if named else min(os.cpu_count() or 1, 4)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Keep each file on one worker. Files that look at the running lessons share one run."""
    for item in items:
        name = item.nodeid.partition("::")[0]
        shared = name.startswith(_ON_THE_LESSONS)
        item.add_marker(pytest.mark.xdist_group("lessons" if shared else name))
