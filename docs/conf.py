"""Sphinx's settings: `make docs` builds the pages into a site in build/docs.

The pages are plain Markdown, so what only Sphinx understands is added here as they are read.
"""

import inspect
import re
from typing import TYPE_CHECKING

import treegrowth
from treegrowth.studies.outcome import Study

if TYPE_CHECKING:
    from sphinx.application import Sphinx

project = "treegrowth"
release = treegrowth.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc"]

myst_heading_anchors = 4
smartquotes = False  # it would turn an option's two hyphens into a dash
default_role = "literal"  # docstrings put code between single backticks
autodoc_member_order = "bysource"
autodoc_typehints = "description"
autodoc_preserve_defaults = True
python_use_unqualified_type_names = True
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = f"treegrowth {release}"
html_show_copyright = False
html_copy_source = False


def navigation(index: str) -> str:
    """A table of contents for each section of index.md, from the pages that head its rows."""
    trees = ""
    for section in index.split("\n## ")[1:]:
        rows = re.findall(r"^\| \[(.+?)\]\((\S+)\.md\) \|", section, re.MULTILINE)
        entries = "".join(f"{title} <{page}>\n" for title, page in rows)
        trees += f"\n```{{toctree}}\n:hidden:\n:caption: {section.splitlines()[0]}\n{entries}```\n"
    return trees


def python_reference() -> str:
    """The signature and docstring of each public name, and of the class that `study` returns."""
    functions, classes = "", ""
    names = {f"treegrowth.{name}": getattr(treegrowth, name) for name in treegrowth.__all__}
    for name, value in (names | {f"{Study.__module__}.Study": Study}).items():
        if not inspect.isclass(value):
            functions += f".. autofunction:: {name}\n"
        elif issubclass(value, Exception):
            classes += f".. autoexception:: {name}\n"
        else:
            classes += f".. autoclass:: {name}\n   :members:\n   :inherited-members:\n"
            classes += "   :exclude-members: geometry\n"
    sections = {"Functions": functions, "Classes": classes}
    return "".join(f"\n## {title}\n\n```{{eval-rst}}\n{t}```\n" for title, t in sections.items())


def _complete(app: "Sphinx", page: str, source: list[str]) -> None:
    if page == "index":
        source[0] += navigation(source[0])
    elif page == "python":
        source[0] += python_reference()


def setup(app: "Sphinx") -> None:
    from pygments.lexers.special import TextLexer

    app.add_lexer("csv", TextLexer)
    app.connect("source-read", _complete)
