# conda gives Python; pip then installs the same pinned packages as ./run does.
name: msdr
channels: [conda-forge, nodefaults]
dependencies:
  - python=3.11
  - pip
  - pip:
      - -r requirements.txt
      - jupyterlab  # at its pin
      - -e .
variables:
  PYTHONNOUSERSITE: "1"  # a package from `pip install --user` would otherwise hide its pin
