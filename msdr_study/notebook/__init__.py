"""What a notebook opens with: `open_study` turns the settings of its first cell into a study."""

from msdr_study.notebook.opening import open_study
from msdr_study.notebook.parameters import located, value_of

__all__ = ["located", "open_study", "value_of"]
