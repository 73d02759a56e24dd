"""A run as one HTML document, which turns and plays its years with no server and no network."""

from dataclasses import dataclass, field
from html import escape
from pathlib import Path

import numpy as np

from treegrowth.io.targets import claim_file
from treegrowth.io.writing import write_text
from treegrowth.results.results import Results
from treegrowth.viewer.colouring import NATURAL
from treegrowth.viewer.stage import Budget
from treegrowth.viewer.web.charts import is_stand
from treegrowth.viewer.web.client import lone_page
from treegrowth.viewer.web.frames import Frames, title_of

# The last year is whole. The others are fewer and plainer, so that the file can be sent by mail.
_TREE_FRAMES, _STAND_FRAMES = 60, 12
_EARLIER_TREE = Budget(250, 4_000, 1_500, 1_500, 256, 256, (3, 6), 200)
_EARLIER_STAND = Budget(1_500, 20_000, 5_000, 5_000, 256, 256, (3, 5), 2_500)
_NOTEBOOK_HEIGHT_PX = 640


@dataclass(frozen=True)
class NotebookView:
    """What a notebook shows as a frame with the page in it."""

    page: str = field(repr=False)

    def _repr_html_(self) -> str:
        size = f"width:100%;height:{_NOTEBOOK_HEIGHT_PX}px;border:1px solid #ddd"
        return f'<iframe title="Trees in 3D" style="{size}" srcdoc="{escape(self.page)}"></iframe>'


def page_of(run: Results, year: int | None = None, leaves: bool = True) -> str:
    """The kept years up to `year`, by default all."""
    last = run.geometry(year).year
    kept = [own for own in run.snapshot_years if own <= last]
    most, earlier = (
        (_STAND_FRAMES, _EARLIER_STAND) if is_stand(run) else (_TREE_FRAMES, _EARLIER_TREE)
    )
    years = kept[:: -int(np.ceil(len(kept) / most))][::-1]
    frames = Frames([run], [title := title_of(run)])
    best, earlier = frames.budget(leaves), earlier._replace(blades=earlier.blades * leaves)
    made = (frames.frame(own, NATURAL, best if own == last else earlier) for own in years)
    return lone_page(frames.glb(made, years), title)


def write_page(run: Results, path: Path, year: int | None, leaves: bool) -> None:
    """Write the file whole, or leave what was there."""
    run.geometry(year)  # refuses a year that was not kept, before a folder is made
    claim_file(path)
    write_text(path, page_of(run, year, leaves))
