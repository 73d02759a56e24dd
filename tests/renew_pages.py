"""Renews what pages show their examples to print: `python -m tests.renew_pages PAGE ...`.

A shown line that no longer agrees becomes the printed line that is most like it. Read the changes,
and the sentences beside them.
"""

import contextlib
import re
import sys
import tempfile
from difflib import SequenceMatcher
from pathlib import Path
from unittest import mock

from tests import manual


def likeness(shown, printed):
    """By their words, of which the first counts most."""
    words = [re.sub(manual.NUMBER, "#", line).split() for line in (shown, printed)]
    return (words[0][:1] == words[1][:1]) + SequenceMatcher(None, *words).ratio()


def renewed(shown, printed):
    lines, left = shown.splitlines(), printed.splitlines()
    said = [line for line in lines if line.strip() not in ("", "...")]
    if all(any(manual.agree(line, other) for other in left) for line in said):
        return shown
    for number, line in enumerate(lines):
        if line in said and left:
            best = max(left, key=lambda other, line=line: likeness(line, other))
            lines[number], left = best, left[left.index(best) + 1 :]
    return "".join(f"{line}\n" for line in lines)


def renew(page):
    text, changes = page.read_text(encoding="utf-8"), {}

    def note(shown, printed):
        changes[shown] = renewed(shown, printed)

    with (
        tempfile.TemporaryDirectory() as folder,
        contextlib.chdir(folder),
        mock.patch.object(manual, "require_shown", note),
    ):
        manual.follow(text)
    for shown, new in changes.items():
        text = text.replace(f"```text\n{shown}```", f"```text\n{new}```")
    page.write_text(text, encoding="utf-8", newline="\n")


if __name__ == "__main__":
    for name in sys.argv[1:]:
        renew(Path(name).resolve())
