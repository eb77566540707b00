"""Homework with each student's own numbers, and marking that runs none of their code.

Handed-out notebooks import `Sheet` from here, so it must keep this name and place.
"""

from bankput.teaching.homework.recording import Sheet

__all__ = ["Sheet"]
