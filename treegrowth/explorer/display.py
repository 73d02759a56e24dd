"""The picture and what can be done to it: the year, the colours, a click, and a second result."""

import gc
from collections.abc import Callable
from typing import Any

import numpy as np

from treegrowth.api.scan import UNSCANNED, Scan
from treegrowth.explorer.growing import Result, titles_of
from treegrowth.explorer.panel import COLOURINGS, FORGET, KEEP, Panel
from treegrowth.explorer.picking import CUT_LIMB, Pick, card_html, offered, picked
from treegrowth.explorer.status import Status, problem_of
from treegrowth.explorer.viser_server import GuardedServer, id_of, on_user_change
from treegrowth.explorer.worker import Worker
from treegrowth.viewer.colouring import NATURAL, fields_of, shows_leaves
from treegrowth.viewer.web.frames import Frames
from treegrowth.viewer.web.tableau import Marked

_DRAWING = "drawing"
_SENT_AFTER_S = 0.1


class Display:
    """Its methods are called on the server's thread, and its drawing is done on another."""

    def __init__(self, server: GuardedServer, panel: Panel, status: Status) -> None:
        self._server, self._panel, self._status = server, panel, status
        self.result: Result | None = None
        self.pick: Pick | None = None
        self._kept: Result | None = None
        self._frames: Frames | None = None
        self._painter = Worker(server.get_event_loop().call_soon_threadsafe, self._fail)
        server.scene.configure_environment_map(None)
        server.scene.configure_default_lights(enabled=False, cast_shadow=False)
        server.scene.on_click()(self._on_click)  # type: ignore[arg-type]
        on_user_change(panel.year, lambda _: self._draw())
        on_user_change(panel.leaves, lambda _: self._draw())
        on_user_change(panel.colouring, lambda _: self._recolour())
        on_user_change(panel.keep, lambda _: self._keep_or_forget())
        on_user_change(panel.close_card, lambda _: self._draw(clear_pick=True))

    @property
    def field(self) -> str:
        return COLOURINGS.get(self._panel.colouring.value, NATURAL)

    @property
    def year(self) -> int:
        """That in which the present result is shown."""
        assert self.result
        kept, year = self.result.run.snapshot_years, self._panel.year.value
        return max((own for own in kept if own <= year), default=kept[0])

    def show(self, result: Result) -> None:
        """Its last year, unless the user had gone back to an earlier one of the same start."""
        before, run, panel = self.result, result.run, self._panel
        if not (
            before and before.recipe.start is result.recipe.start and self.year < before.run.year
        ):
            panel.year.value = run.year
        self.result = result
        lacking = UNSCANNED if isinstance(run, Scan) else ()
        fields = [field for field in fields_of(run.scene) if field not in lacking]
        panel.colouring.options = [words for words, own in COLOURINGS.items() if own in fields]
        self._arrange()

    def close(self) -> None:
        self._painter.close()

    def _keep_or_forget(self) -> None:
        self._kept = None if self._kept else self.result
        self._panel.keep.label = FORGET if self._kept else KEEP
        self._arrange()

    def _arrange(self) -> None:
        if self.result is None:
            return
        self._frames = self.pick = None
        self._status.begin(_DRAWING, "Drawing", 1)
        if self._kept and self._kept.run.scene.model != self.result.run.scene.model:
            self._status.fail("The result that you kept is of another model, so it is not shown.")
        self._draw()

    def _recolour(self) -> None:
        if self.result:
            self._panel.leaves.value = shows_leaves(self.field, self.result.run.scene)
        self._draw()

    async def _on_click(self, event: Any) -> None:
        if self._frames:
            self._draw(ray=np.array([event.ray_origin, event.ray_direction], float))

    def _draw(self, ray: Any = None, clear_pick: bool = False) -> None:
        if self.result is None:
            return
        model, panel = self.result.run.scene.model, self._panel
        results = [one for one in (self._kept, self.result) if one and one.run.scene.model == model]
        self.pick = None if clear_pick else self.pick
        frames, pick, asked_year = self._frames, self.pick, panel.year.value
        field, leaves = self.field, panel.leaves.value

        def paint(check: Callable[[], None]) -> tuple[Frames, Pick | None, bytes]:
            made = frames or Frames([one.run for one in results], titles_of(results))
            tableau, marked, card = made.tableau, None, ""
            year = min(tableau.years, key=lambda own: abs(own - asked_year))
            if own := (pick if ray is None else picked(tableau, year, ray[0], ray[1], leaves)):
                actions = offered(own, tableau, year)
                controls = [panel.actions[action] for action in actions]
                buttons = {one.label: id_of(one) for one in (*controls, panel.close_card)}
                marked = Marked(own.run, own.tree, own.limb if CUT_LIMB in actions else ())
                card = card_html(own, tableau, year, buttons)
            check()
            frame = made.frame(year, field, made.budget(leaves), marked, card)
            return made, own, made.glb([frame], tableau.years, id_of(panel.year))

        self._painter.submit(paint, lambda painted: self._send(*painted))

    def _send(self, frames: Frames, pick: Pick | None, glb: bytes) -> None:
        if frames is not self._frames:
            # A model's arrays may hang on a cycle, and Python goes by objects and not by bytes.
            self._server.get_event_loop().call_later(_SENT_AFTER_S, gc.collect)
        self._frames, self.pick = frames, pick
        self._server.scene.add_glb("/trees", glb, cast_shadow=False, receive_shadow=False)
        self._status.end(_DRAWING)
        self._server.flush()

    def _fail(self, error: Exception) -> None:
        self._status.end(_DRAWING)
        self._status.fail(problem_of(error))
