"""Sphinx's settings for the book."""

from pathlib import Path

import msdr

project = "msdr"
release = msdr.__version__
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "msdr_study.book.finish"]
exclude_patterns = ["items"]  # the files behind a study's page of results

# Markdown and notebooks
nb_execution_mode = "off"  # the book shows the saved outputs
nb_render_markdown_format = "myst"
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 6  # a link may lead to a heading of any level
smartquotes = False

# Docstrings
default_role = "code"
autodoc_member_order = "bysource"
autodoc_typehints = "none"
autodoc_inherit_docstrings = False
napoleon_use_ivar = True

# The site
html_title = f"msdr {release}"
html_theme = "furo"
html_math_renderer = "mathml"
html_static_path = ["static"]
html_css_files = ["book.css"]
html_search_scorer = str(Path(__file__).with_name("scorer.js"))
html_copy_source = False
html_show_copyright = False
html_show_search_summary = False  # the summaries would need a web server
