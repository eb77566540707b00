"""Figures and sliders: one shared mechanism, then one module per lesson."""
