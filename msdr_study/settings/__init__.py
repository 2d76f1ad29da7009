"""From a params file to a plan of jobs."""
