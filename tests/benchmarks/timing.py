"""Time rivals in turn, so that a busy moment slows them alike."""

import tracemalloc
from time import perf_counter


def best(*jobs, rounds=15):
    """The shortest time of each job, in seconds, after one run to warm up."""
    times = [[] for _ in jobs]
    for _ in range(rounds + 1):
        for job, taken in zip(jobs, times, strict=True):
            start = perf_counter()
            job()
            taken.append(perf_counter() - start)
    return [min(taken[1:]) for taken in times]


def peak_memory(job):
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak
