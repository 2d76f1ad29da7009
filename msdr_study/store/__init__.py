"""The folder of runs: finding them, checking them, and writing them out."""
