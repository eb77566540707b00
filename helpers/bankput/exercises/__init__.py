"""Answer checks: one shared mechanism, then one module per lesson."""
