"""The study: it makes and stores runs, analyses them, and reports them. See docs/package.md."""

try:
    from msdr_study.notebook import located, open_study, value_of
    from msdr_study.settings.params import listed
    from msdr_study.store.scoring import on_one_scale
    from msdr_study.study import Study
except ModuleNotFoundError as error:
    error.add_note('The study needs more packages. In a clone of msdr: pip install ".[study]"')
    raise

__all__ = ["Study", "listed", "located", "on_one_scale", "open_study", "value_of"]
