"""From jobs to scored runs, on this machine or a cluster."""
