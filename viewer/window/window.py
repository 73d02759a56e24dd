"""The window: its loop, its events and its camera."""

import itertools
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any, cast

import glfw
import numpy as np
from PIL import Image
from vispy import scene as graph

from treegrowth.core.compiling import Array
from treegrowth.io.writing import replacing
from treegrowth.results.maps import kept_geometry
from treegrowth.results.results import Results
from treegrowth.results.voxels import Voxels, voxels_of
from treegrowth.viewer.colouring import (
    Colouring,
    Legend,
    colouring_of,
    colouring_of_wind,
    known_field,
    shows_leaves,
)
from treegrowth.viewer.plans.ramps import Ramp
from treegrowth.viewer.stills.captions import title_of
from treegrowth.viewer.stills.still import VIEW_FROM_DEG, plot_corners_m, subject_points_m
from treegrowth.viewer.window import panels
from treegrowth.viewer.window.controls import Controls, is_grown, keys_of
from treegrowth.viewer.window.slices import slice_of
from treegrowth.viewer.window.stage import copy_offsets_m, set_stage
from treegrowth.viewer.window.visuals import Painted, Sheet
from treegrowth.viewer.years import Years

_SIZE = (1200, 800)
# The eye's elevation in degrees, and the view's height over the subject's diagonal.
_VIEW_OF_TREES, _VIEW_OF_MAP = (18.0, 0.75), (55.0, 1.0)
_MAP_PX = 2048  # a side; a graphics card may take no larger picture
_YEAR_S = 0.15  # the least time that a year is shown when playing
_IDLE_S = 0.03
_ARROWS = {glfw.KEY_LEFT: "left", glfw.KEY_RIGHT: "right", glfw.KEY_UP: "up", glfw.KEY_DOWN: "down"}
_OTHER_KEYS = {glfw.KEY_SPACE: "space", glfw.KEY_HOME: "home", glfw.KEY_END: "end"}


class Window:
    """Shows a run. If `grow` is given, playing on past the last year calls it for one more.

    Events only change `controls`. The work is done once a turn, so a fast drag skips years.
    """

    def __init__(
        self, results: Results, controls: Controls, grow: Callable[[], Results] | None = None
    ) -> None:
        controls.leaves |= shows_leaves(known_field(controls.field, results.scene), results.scene)
        self.results, self.controls, self._grow = results, controls, grow
        self.canvas = graph.SceneCanvas(title="treegrowth", size=_SIZE, bgcolor="white", app="glfw")
        view = self.canvas.central_widget.add_view()
        view.camera = self.camera = graph.TurntableCamera(fov=25, up="+z")
        self.camera.depth_value = 1000  # the default spreads the depth buffer too thin for leaves
        self._surfaces = Painted("triangles", parent=view.scene)
        self._twigs = Painted("lines", parent=view.scene)
        self._cards = Painted("triangles", cut_out=True, parent=view.scene)
        self._ground = Sheet(view.scene, -1, smooth=True, depth_test=False, blend=False)
        self._map = Sheet(view.scene, 0, smooth=False, preset="opaque")
        self._slice = Sheet(view.scene, 1, smooth=False, preset="translucent")
        over_all = {"preset": "translucent", "depth_test": False}
        self._panels = [
            Sheet(self.canvas.scene, 2, False, **over_all) for _ in range(panels.MOST_PANELS)
        ]

        self._shown: object = None
        self._staged: object = None
        self._framed: tuple[bool, int, bool] | None = None
        self._coloured: object = None
        self._colouring: Colouring | None = None
        self._ramp: tuple[int, Ramp] | None = None
        self._voxels: tuple[int, Voxels] | None = None
        self._subject_m = np.zeros((1, 3))
        self._notice, self._due_s = "", 0.0
        self._open, self._steered, self._scrubbing = True, False, False
        for name in ("mouse_press", "mouse_move", "mouse_release", "mouse_wheel", "close"):
            self.canvas.events[name].connect(getattr(self, f"_on_{name}"), position="first")
        # vispy drops a held key's repeats, and is a key behind ever after a Ctrl with a letter.
        self.canvas.set_current()
        self._pass_on_key: Any = glfw.set_key_callback(glfw.get_current_context(), self._on_key)

    @property
    def _final_year(self) -> int:
        return self.results.scene.years if self._grow else self.results.year

    def run(self) -> None:
        """Show the window until it is closed."""
        try:
            self.refresh()
            self.canvas.show()
            while self._open:
                self._play()
                self.refresh()
                self.canvas.app.process_events()
                glfw.wait_events_timeout(_IDLE_S)  # vispy's own loop would keep a core busy
        finally:
            self.canvas.close()

    def refresh(self) -> None:
        """Bring the picture up to date with the controls."""
        controls = self.controls
        wanted = (replace(controls), self.canvas.physical_size, self._notice)
        if wanted == self._shown:
            return
        self._stage()
        kept = kept_geometry(self.results, controls.year)
        facts = [title_of(kept), f"tallest {kept.cylinders['z_m'].max(initial=0):.3g} m"]
        facts.append(f"{controls.field} colours")
        legends = [self._colouring.legend] if self._colouring else []
        self._map.node.visible = False
        if controls.map_name:
            legends.append(self._lay_map(controls.map_name))
            facts.append(f"map of {controls.map_name}")
        self._slice.node.visible = False
        if controls.slice_axis is not None:
            sliced = colouring_of("light", ())
            if controls.slice_of_wind:
                sliced = colouring_of_wind(cast(Any, self.results.scene).wind.everyday_m_s)
            assert sliced
            facts.append(self._cut(controls.slice_axis, sliced))
            legends += [sliced.legend] * (controls.field != sliced.field)
        title = " | ".join(filter(None, [*facts, "playing" * controls.playing, self._notice]))
        self._write(title, legends)
        self.canvas.title = f"treegrowth | {title}"
        self.canvas.update()
        self._shown = (replace(controls), *wanted[1:])

    def _write(self, title: str, legends: list[Legend]) -> None:
        size_px, controls = self.canvas.physical_size, self.controls
        if not all(self.canvas.size):  # minimised
            return
        scale = size_px[0] / self.canvas.size[0]
        keys = keys_of(self.results) if controls.keys_shown else {}
        years = controls.year, self.results.year, self._final_year
        track = years if is_grown(self.results) else None
        drawn = panels.draw_panels(size_px, scale, title, keys, legends, track)
        for sheet, (picture, box) in zip(self._panels, drawn, strict=False):
            sheet.show_level(picture, *np.reshape(box, (2, 2)) / scale)
        for sheet in self._panels[len(drawn) :]:
            sheet.node.visible = False

    def _stage(self) -> None:
        controls, results = self.controls, self.results
        framing = controls.tiled, results.year, bool(controls.map_name)
        wanted = (controls.year, controls.field, controls.leaves, framing)
        if wanted == self._staged:
            return
        geometries = Years(results, results.snapshot_years)
        offsets_m = copy_offsets_m(results.scene, controls.tiled)
        if framing != self._framed:
            retiled = self._framed is not None and self._framed[0] != controls.tiled
            self._framed = framing
            kept = [kept_geometry(results, year).cylinders for year in results.snapshot_years]
            tallest = np.argmax([cylinders["z_m"].max(initial=0) for cylinders in kept])
            points_m = [subject_points_m(geometries[i], results.scene) for i in (tallest, -1)]
            points_m += [plot_corners_m(results.scene)] * bool(controls.map_name)
            self._subject_m = (np.concatenate(points_m) + offsets_m[:, None]).reshape(-1, 3)
            if retiled or not self._steered:
                self._frame(turn=not self._steered)
        if (controls.field, results.year) != self._coloured:
            self._coloured = controls.field, results.year
            self._colouring = colouring_of(controls.field, geometries)
        geometry = results._with_dead(results.geometry(controls.year))
        if controls.map_name and not controls.leaves:
            geometry = geometry.of_rows(np.arange(0))
        stage = set_stage(
            geometry, results.scene, self._colouring, controls.leaves, offsets_m, self._subject_m
        )
        self._surfaces.show(stage.surfaces)
        self._twigs.show(stage.twigs)
        self._cards.show(stage.cards)
        self._ground.show_level(stage.ground, *stage.ground_m[:, :2])
        self._staged = wanted

    def _lay_map(self, name: str) -> Legend:
        results = self.results
        if self._ramp is None or (self._ramp[0], self._ramp[1].name) != (results.year, name):
            kept = [kept_geometry(results, year) for year in results.snapshot_years]
            self._ramp = results.year, Ramp.of(name, kept, under_crowns=False)
        ramp, corners_m = self._ramp[1], plot_corners_m(results.scene)[:, :2]
        picture = ramp.picture_of(kept_geometry(results, self.controls.year).maps[name])
        picture.thumbnail((_MAP_PX, _MAP_PX), Image.Resampling.BOX)
        self._map.show_level(np.asarray(picture)[::-1], corners_m[0], corners_m[2])
        return ramp.legend

    def _cut(self, axis: int, colouring: Colouring) -> str:
        year = self.controls.year
        if self._voxels is None or self._voxels[0] != year:
            self._voxels = year, voxels_of(self.results.geometry(year), self.results.scene)
        cut = slice_of(self._voxels[1], axis, self.controls.slice_step, colouring)
        self.controls.slice_step = cut.step
        self._slice.show(cut.picture, cut.origin_m, *cut.edges_m)
        return cut.caption

    def _frame(self, turn: bool = True) -> None:
        """Fit the subject in the view and, with `turn`, look from the usual side."""
        low, high = self._subject_m.min(axis=0), self._subject_m.max(axis=0)
        elevation_deg, across = _VIEW_OF_MAP if self.controls.map_name else _VIEW_OF_TREES
        self.camera.set_state(
            center=tuple((low + high) / 2),
            scale_factor=max(across * np.linalg.norm(high - low), 1.35 * (high - low)[2]),
        )
        if turn:
            self.camera.set_state(azimuth=180 - VIEW_FROM_DEG, elevation=elevation_deg)

    def _play(self) -> None:
        controls = self.controls
        if not controls.playing or time.monotonic() < self._due_s:
            return
        self._due_s = time.monotonic() + _YEAR_S
        if self._grow and controls.year == self.results.year < self._final_year:
            self.results = self._grow()
        later = [year for year in self.results.snapshot_years if year > controls.year]
        controls.year, controls.playing = later[0] if later else controls.year, bool(later)

    def picture(self) -> Array:
        """What the window shows, as rows of 8-bit red, green and blue."""
        self.refresh()
        return np.asarray(self.canvas.render(alpha=False))

    def _save_picture(self) -> None:
        paths = (Path(f"treegrowth-{number}.png") for number in itertools.count(1))
        path = next(path for path in paths if not path.exists())
        try:
            with replacing(path) as partial:
                Image.fromarray(self.picture()).save(partial, "png")
            self._notice = f"saved {path}"
        except OSError as error:
            self._notice = f"could not save {path}: {error.strerror}"

    def _on_key(self, window: Any, code: int, scancode: int, action: int, modifiers: int) -> None:
        self._pass_on_key(window, code, scancode, action, modifiers)  # the camera needs Shift
        if action == glfw.PRESS or (action == glfw.REPEAT and code in _ARROWS):
            self._press((_ARROWS | _OTHER_KEYS).get(code) or glfw.get_key_name(code, scancode))

    def _press(self, key: str | None) -> None:
        self._notice = ""
        if key == "q":
            self._open = False
        elif key == "p":
            self._save_picture()
        elif key == "r":
            self._steered = False
            self._frame()
        elif key:
            self.controls.press(key, self.results, self._final_year)

    def _on_mouse_press(self, event: Any) -> None:
        on_track = panels.is_on_track(event.pos[1], self.canvas.size)
        self._scrubbing = on_track and is_grown(self.results)
        self._steered |= not self._scrubbing
        self._on_mouse_move(event)

    def _on_mouse_move(self, event: Any) -> None:
        if self._scrubbing:
            years, last_year = self.results.snapshot_years, self._final_year
            self.controls.go_to(panels.year_at(event.pos[0], self.canvas.size, years, last_year))
            event.blocked = True  # or the camera would turn too

    def _on_mouse_release(self, event: Any) -> None:
        self._on_mouse_move(event)  # vispy drops moves that come quickly, and so perhaps the last
        self._scrubbing = False

    def _on_mouse_wheel(self, event: Any) -> None:
        self._steered = True

    def _on_close(self, event: Any) -> None:
        self._open = False
