"""The controls beside the picture, as viser's widgets. They decide nothing."""

from collections.abc import Sequence
from html import escape
from itertools import groupby
from typing import Any

import viser

from treegrowth.explorer.downloads import DOWNLOADS
from treegrowth.explorer.form import Entries, Form
from treegrowth.explorer.picking import ACTIONS
from treegrowth.explorer.settings import SETTINGS, Setting, Span
from treegrowth.explorer.starts import SHIPPED

COLOURINGS = {
    "Nature": "natural",
    "Light": "light",
    "Stress": "stress",
    "Age": "age",
    "Branch order": "order",
}
KEEP, FORGET = "Keep this, to compare", "Stop comparing"

_WIDTH_PX = 340
_GREEN = (47, 122, 59)


class Panel:
    def __init__(self, gui: viser.GuiApi) -> None:
        gui.configure_theme(show_logo=False, show_share_button=False, brand_color=_GREEN)
        gui.set_panel_label("treegrowth")
        gui.main_panel.dock_left()
        gui.main_panel.set_width(_WIDTH_PX)
        self.start: Any = gui.add_dropdown("Start from", list(SHIPPED))
        self.upload = gui.add_upload_button(
            "Open a file",
            icon=viser.Icon.FOLDER_OPEN,
            hint="A scene (.yaml), a run (run.h5), an inventory or weather (.csv), or a scan.",
        )
        self.settings: dict[str, Any] = {}
        self._groups = {}
        for group, members in groupby(SETTINGS, lambda setting: setting.group):
            self._groups[group] = gui.add_folder(group)
            with self._groups[group]:
                self.settings |= {setting.label: _widget(gui, setting) for setting in members}
        self.undo = gui.add_button("Undo", icon=viser.Icon.ARROW_BACK_UP, visible=False)
        with gui.add_folder("View"):
            self.colouring = gui.add_dropdown("Colour by", list(COLOURINGS))
            self.leaves: Any = gui.add_checkbox("Leaves", True)
            self.keep = gui.add_button(
                KEEP, hint="It stays on the left, while you change the right."
            )
        with gui.add_folder("Download"):
            self.downloads = {
                download: gui.add_button(download.label, hint=download.hint)
                for download in DOWNLOADS
            }
            self._command = gui.add_html("")
        # These are set from the bar of years and from the card, which lie over the picture.
        self.year: Any = gui.add_number("Year", 0, visible=False)
        self.actions = {action: gui.add_button(action.label, visible=False) for action in ACTIONS}
        self.close_card = gui.add_button("Close", visible=False)

    @property
    def entries(self) -> Entries:
        return {label: widget.value for label, widget in self.settings.items()}

    def fill(self, form: Form, starts: Sequence[str]) -> None:
        """Set every control as the form's start has it."""
        self.start.options, self.start.value = starts, form.start.name
        for label, field in form.fields.items():
            widget = self.settings[label]
            if isinstance(field.allowed, Span):
                widget.min, widget.max, _ = field.allowed
            elif field.allowed is not None:
                widget.options = list(field.allowed)
            widget.value = field.first

    def reveal(self, labels: Sequence[str]) -> None:
        """Show these settings, and no others."""
        for label, widget in self.settings.items():
            widget.visible = label in labels
        for group, folder in self._groups.items():
            folder.visible = any(s.group == group and s.label in labels for s in SETTINGS)

    def show_command(self, command: str) -> None:
        words = "This command repeats what is on screen:"
        self._command.content = f'<div class="tg-text">{words}<code>{escape(command)}</code></div>'


def _widget(gui: viser.GuiApi, setting: Setting) -> Any:
    """Its range, choices and value come with a form."""
    label, hint = setting.label, setting.hint
    if isinstance(span := setting.allowed, Span):
        return gui.add_slider(label, *span, span.least, marks=(), hint=hint, visible=False)
    if setting.allowed is None:
        return gui.add_checkbox(label, False, hint=hint, visible=False)
    return gui.add_dropdown(label, [""], hint=hint, visible=False)
