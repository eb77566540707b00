"""Slides, the static site and homework, all made from the notebooks and the models."""
