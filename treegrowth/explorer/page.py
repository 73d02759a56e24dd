"""The page: a change to its controls grows the scene again, and the result goes on display."""

import math
import time
from collections.abc import Callable
from functools import partial
from typing import Any, Self

import viser

from treegrowth.core.compiling import on_compiling
from treegrowth.explorer.cuts import Cut, after_change, before_cut
from treegrowth.explorer.display import Display
from treegrowth.explorer.downloads import DOWNLOADS, Download, View
from treegrowth.explorer.form import Form, Recipe
from treegrowth.explorer.growing import Result, command_of, grown
from treegrowth.explorer.panel import Panel
from treegrowth.explorer.picking import Action
from treegrowth.explorer.starts import SHIPPED, Start, shipped_start, uploaded_start
from treegrowth.explorer.status import Status, problem_of
from treegrowth.explorer.viser_server import GuardedServer, on_user_change
from treegrowth.explorer.worker import Worker

_GROWING = "growing"
_SETTLE_S = 0.06  # for a slider that is being dragged to come to rest
_PROGRESS_EVERY_S = 0.2
_COMPILING = "Compiling for this machine. It takes up to a minute, and is done only once."
_LAST_GOOD = "The picture is of the last settings that worked."


class Page:
    """It serves until it is closed. Every tab shows the same, so a reload loses nothing.

    All that it holds is changed on the server's thread alone.
    """

    def __init__(self, start: Start, port: int | None = None) -> None:
        self._form = Form(start)
        self._server = server = GuardedServer(port)
        self.address, post = server.address, server.get_event_loop().call_soon_threadsafe
        self._status, self._panel = Status(server.gui), Panel(server.gui)
        self._display = Display(server, self._panel, self._status)
        self._grower = Worker(post, partial(self._fail, _GROWING))
        self._savers = {one: Worker(post, partial(self._fail, one.file)) for one in DOWNLOADS}
        self._opened: Start | None = None  # the last file
        self._cuts: list[Cut] = []
        self._dropped: list[Cut] = []  # since the last result, which the next one tells of
        self._listen(self._panel)
        post(self._begin, start)
        server.open(lambda refusal: self._status.fail(str(refusal)))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for worker in (self._grower, *self._savers.values()):
            worker.close()
        self._display.close()
        self._server.stop()

    def _listen(self, panel: Panel) -> None:
        on_user_change(panel.start, lambda _: self._choose_start())
        on_user_change(panel.upload, lambda _: self._open_upload())
        on_user_change(panel.undo, lambda _: self._set_cuts(self._cuts[:-1]))
        for label, widget in panel.settings.items():
            on_user_change(widget, partial(self._change, label))
        for action, button in panel.actions.items():
            on_user_change(button, partial(self._act, action))
        for download, button in panel.downloads.items():
            on_user_change(button, partial(self._download, download))

    def _choose_start(self) -> None:
        """Between a lone tree and a stand, the settings that both have stay as they are."""
        name, before, entries = self._panel.start.value, self._form, self._panel.entries
        if name in SHIPPED:
            carried = before.fields if before.start.name in SHIPPED else ()
            self._begin(shipped_start(name), {label: entries[label] for label in carried})
        elif self._opened:
            self._begin(self._opened)

    def _open_upload(self) -> None:
        file, present = self._panel.upload.value, self._form.start
        self._status.begin(_GROWING, "Opening the file")
        self._grower.submit(lambda _: uploaded_start(file.name, file.content, present), self._begin)

    def _begin(self, start: Start, entries: dict[str, Any] | None = None) -> None:
        self._form = Form(start)
        self._opened = self._opened if start.name in SHIPPED else start
        self._panel.fill(self._form, [*SHIPPED, *([self._opened.name] if self._opened else [])])
        for label in self._form.fields.keys() & (entries or {}).keys():
            self._panel.settings[label].value = (entries or {})[label]
        self._set_cuts([])

    def _change(self, label: str, _: viser.ClientHandle) -> None:
        self._keep_cuts(after_change(self._cuts, label, self._panel.entries[label]))

    def _act(self, action: Action, _: viser.ClientHandle) -> None:
        pick, self._display.pick = self._display.pick, None
        if pick:
            cut = Cut(action, pick, bool(getattr(self._form.start.scene, "regeneration", False)))
            self._keep_cuts([*before_cut(self._cuts, pick.year), cut])

    def _keep_cuts(self, cuts: list[Cut]) -> None:
        self._dropped += [cut for cut in self._cuts if cut not in cuts]
        self._set_cuts(cuts)

    def _set_cuts(self, cuts: list[Cut]) -> None:
        self._cuts, self._panel.undo.visible = cuts, bool(cuts)
        if cuts:
            self._panel.undo.label = f"Undo the cut of {cuts[-1].words}"
        self._regrow()

    def _regrow(self) -> None:
        form, entries, events = self._form, self._panel.entries, [c.event for c in self._cuts]
        self._panel.reveal(form.needed(entries))
        self._status.fail("")
        self._status.begin(_GROWING, "Growing", 0)
        self._grower.submit(
            lambda check: self._grow(form.recipe(entries, events), check), self._show, _SETTLE_S
        )

    def _grow(self, recipe: Recipe, check: Callable[[], None]) -> Result:
        """On the grower's thread."""
        say, said_s = partial(self._grower.tell, self._status.begin, _GROWING), time.monotonic()

        def progress(done: int, total: int) -> None:
            nonlocal said_s
            check()
            if time.monotonic() > said_s + _PROGRESS_EVERY_S:
                said_s = time.monotonic()
                say(
                    f"Growing: {recipe.start.scene.time_unit} {done} of {total}",
                    done / max(total, 1),
                )

        with on_compiling(lambda: say(_COMPILING)):
            return grown(recipe, progress)

    def _show(self, result: Result) -> None:
        self._status.end(_GROWING)
        undone = [f"The change has undone the cut of {cut.words}." for cut in self._dropped]
        self._status.warn([*undone, *result.notes])
        self._dropped = []
        self._panel.show_command(command_of(result.recipe))
        for download, button in self._panel.downloads.items():
            button.visible = download.is_offered(result.run)
        self._display.show(result)

    def _download(self, download: Download, client: viser.ClientHandle) -> None:
        if (result := self._display.result) is None:
            return
        east, north, up = client.camera.position - client.camera.look_at
        from_deg = math.degrees(math.atan2(east, north)) % 360
        elevation_deg = max(math.degrees(math.atan2(up, math.hypot(east, north))), 0)
        display, leaves = self._display, self._panel.leaves.value
        view = View(result.run, display.year, display.field, leaves, from_deg, elevation_deg)

        def send(content: bytes) -> None:
            self._status.end(download.file)
            client.send_file_download(download.file, content, save_immediately=True)

        self._status.begin(download.file, f"Making {download.file}")
        self._savers[download].submit(lambda _: download.content(view), send)

    def _fail(self, task: str, error: Exception) -> None:
        self._status.end(task)
        aside = _LAST_GOOD if task == _GROWING and self._display.result else ""
        self._status.fail(self._form.start.as_users_own(problem_of(error)), aside)
