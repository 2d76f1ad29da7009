"""How a user's extension is found, imported and watched, so that a run answers for what it used.

- `sources` finds the files that stand in a run's key, by reading the extension's code.
- `loading` imports the extension where it lies, and sets the scene in which its code runs.
- `usage` notes what else that code reads and writes, as a compiler notes the headers that it meets.
- `inputs` says whether what was noted has changed since.
- `copies` takes an extension to the workers of a cluster.
"""
