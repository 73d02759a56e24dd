"""The errors that a user can cause and mend."""

import difflib
from collections.abc import Iterable

KeyPath = tuple[str | int, ...]


class InputError(ValueError):
    """Bad input. Says where it is, what is wrong and what would be right."""

    def __init__(
        self, problem: str, file: object = None, line: int | None = None, key: KeyPath = ()
    ) -> None:
        super().__init__(problem, file, line, key)
        self.problem, self.file, self.line, self.key = problem, file, line, key

    def under(self, *key: str | int) -> "InputError":
        """This fault as one inside `key`, unless it is already placed in a file."""
        return self if self.file else InputError(self.problem, key=key + self.key)

    def __str__(self) -> str:
        place = ", ".join(str(p) for p in (self.file, self.line and f"line {self.line}") if p)
        key = ".".join(shown(str(part), 80) for part in self.key)
        return ": ".join(shown(part) for part in (place, key, self.problem) if part)


class LimitError(RuntimeError):
    """A run outgrew a limit. The years that it completed are whole."""


def shown(text: str, most: int = 2_000) -> str:
    """Users' text fit for a terminal: one line, with its codes spelled out and its middle cut."""
    if len(text) > most:
        text = f"{text[: most // 2]}...{text[-most // 2 :]}"
    return "".join(letter if letter.isprintable() else repr(letter)[1:-1] for letter in text)


def nearest(wrong: object, valid: Iterable[str], likeness: float = 0.7) -> str | None:
    """The valid name that was most likely meant, if any is near."""
    typed = str(wrong).strip().lower()[:200]
    name_of = {name.lower()[:200]: name for name in valid}
    near = difflib.get_close_matches(typed, name_of, n=1, cutoff=likeness)
    near = near or [name for name in name_of if typed and name.startswith(f"{typed}_")]
    return name_of[near[0]] if near else None


def suggest(wrong: object, valid: Iterable[str]) -> str:
    """The nearest valid name as a question or, if none is near, all of them."""
    names = list(valid)
    if near := nearest(wrong, names):
        return f"did you mean '{near}'?"
    return f"choose from {', '.join(names)}" if names else "there is none to choose from"
