"""Reports, and how they show in a notebook."""

import html

from . import _files
from ._keywords import Path

# A notebook keeps each output in its own file.
_MOST_SHOWN = 3_000_000


def in_notebook(svg: str | None, text: str) -> str:
    """The verdict and the charts, and the command's text below them."""
    details = f"<pre>{html.escape(text)}</pre>"
    if svg is None or len(svg) > _MOST_SHOWN:
        return details
    fitted = svg.replace("<svg ", '<svg style="max-width:100%;height:auto" ', 1)
    return f"<div>{fitted}<details><summary>Details</summary>{details}</details></div>"


class Report:
    """One self-contained page for a design review. The result has been checked again for it.

    Attributes:
        text: The page, as HTML.
        positive: Whether the result is valid and meets its goal.
        verdict: The sentences with which the page opens.
    """

    def __init__(self, page: tuple[str, bool, str], svg: str, model_file: str) -> None:
        self.text, self.positive, self.verdict = page
        self._svg = svg
        self._model_file = model_file

    def save(self, path: Path) -> None:
        """Writes .html, or the verdict and charts as .svg."""
        svg = _files.format_of(path, ("html", "svg")) == "svg"
        _files.write("save", path, self._svg if svg else self.text, [self._model_file])

    def __bool__(self) -> bool:
        return self.positive

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return f"<ninefold.Report: {self.verdict}>"

    def _repr_html_(self) -> str:
        return in_notebook(self._svg, self.verdict)
