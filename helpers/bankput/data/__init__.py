"""Published tables, bank snapshots, simulated banks and the reading of files."""
