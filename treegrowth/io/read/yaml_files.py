"""Reads and writes YAML as plain data, and remembers the line of every key.

Scalars follow YAML 1.2, as people expect: `1e-3` is a number, `010` is ten, `no` is a word.
No tag is honoured, so no file can run code.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from treegrowth.core import limits
from treegrowth.core.errors import InputError, KeyPath
from treegrowth.io.read.text import read_text, require_room, tidied

_Loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_SafeDumper: Any = getattr(yaml, "CSafeDumper", yaml.SafeDumper)
_INTEGER = re.compile(r"[-+]?[0-9][0-9_]{0,40}$")
_NUMBER = re.compile(r"[-+]?([0-9]++\.?[0-9]*+|\.[0-9]++)([eE][-+]?[0-9]+)?$")
_FENCE = re.compile(r"^```\w*$", re.MULTILINE)  # comes along when a page is copied
_TOO_DEEP = f"is nested deeper than {limits.YAML_DEPTH} levels; flatten it"
_WORDS = {"true": True, "false": False, "null": None, "~": None, "": None}
_BYTES_PER_KEY, _BYTES_PER_ITEM = 400, 60  # with the line and the copies that loading makes


@dataclass
class Document:
    """Plain data, and where it came from."""

    data: Any
    file: object = None
    lines: dict[KeyPath, int] = field(default_factory=dict)

    def locate(self, error: InputError) -> InputError:
        """`error` with this file and the line of its key, unless it already names a file."""
        if error.file is not None:
            return error
        prefixes = (error.key[:length] for length in range(len(error.key), 0, -1))
        line = next((self.lines[key] for key in prefixes if key in self.lines), None)
        return InputError(error.problem, self.file, line, error.key)


def read_yaml(path: Path, *, tabs: bool = False) -> Document:
    """Read a YAML file. With `tabs` it may be indented by tabs, as Vida's often are."""
    return parse_yaml(read_text(path), path, tabs=tabs)


def parse_yaml(text: str, file: object = None, *, tabs: bool = False) -> Document:
    """Read YAML text. `file` names it in errors."""
    keys, items = sum(map(text.count, ":[{")) + text.count("- "), text.count(",")
    require_room(file, keys * _BYTES_PER_KEY + items * _BYTES_PER_ITEM + 2 * len(text))
    try:
        return _Builder(_FENCE.sub("", text.expandtabs(4) if tabs else text), file).document()
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else None
        tabbed = re.search(r"^ *\t", text, re.MULTILINE)
        remedy = "indent with spaces, not tabs" if tabbed else "check indents, brackets and colons"
        if "nesting depth" in str(error.problem):  # the parser looks ahead, and has its own limit
            raise InputError(_TOO_DEEP, file, line) from None
        raise InputError(f"is not valid YAML ({error.problem}); {remedy}", file, line) from None
    except (yaml.YAMLError, UnicodeError):
        raise InputError("holds a control character; save it as plain text", file) from None


class _Size(NamedTuple):
    """What an alias would stand for."""

    values: int
    characters: int
    levels: int


class _Builder:
    """Builds data from the parser's events, so that limits hold before memory is spent."""

    def __init__(self, text: str, file: object) -> None:
        self.events: Iterator[Any] = yaml.parse(text, _Loader)
        self.result = Document(None, file)
        self.anchored: dict[str, tuple[Any, _Size]] = {}
        self.values = self.characters = self.deepest = 0  # so far, with aliases expanded
        self.aliased_values = self.aliased_characters = 0

    def document(self) -> Document:
        for event in self.events:
            if isinstance(event, yaml.DocumentStartEvent):
                if self.result.data is not None:
                    raise self._error("holds several documents; keep one", event, ())
                self.result.data = self._value(next(self.events), ())
        return self.result

    def _value(self, event: Any, key: KeyPath) -> Any:
        if getattr(event, "tag", None):
            raise self._error(f"the tag {event.tag} is not supported; remove it", event, key)
        if isinstance(event, yaml.AliasEvent):
            return self._aliased(event, key)
        if not event.anchor:
            return self._content(event, key)
        values, characters, deepest = self.values, self.characters, self.deepest
        self.deepest = 0
        value = self._content(event, key)
        size = _Size(self.values - values, self.characters - characters, self.deepest - len(key))
        self.anchored[event.anchor], self.deepest = (value, size), max(deepest, self.deepest)
        return value

    def _aliased(self, event: Any, key: KeyPath) -> Any:
        if event.anchor not in self.anchored:
            raise self._error(f"*{event.anchor} has no &{event.anchor} before it", event, key)
        value, size = self.anchored[event.anchor]
        self._count(event, key, *size)
        self.aliased_values += size.values
        self.aliased_characters += size.characters
        for count, most, things in (
            (self.aliased_values, limits.YAML_ALIASED_VALUES, "values"),
            (self.aliased_characters, limits.YAML_ALIASED_CHARACTERS, "characters"),
        ):
            if count > most:
                problem = f"has aliases that stand for more than {most:,} {things}; use fewer"
                raise self._error(problem, event, ())
        return value

    def _count(self, event: Any, key: KeyPath, values: int, characters: int, levels: int) -> None:
        self.values += values
        self.characters += characters
        self.deepest = max(self.deepest, len(key) + levels)
        if self.deepest > limits.YAML_DEPTH:
            raise self._error(_TOO_DEEP, event, key[:1])

    def _content(self, event: Any, key: KeyPath) -> Any:
        self._count(event, key, 1, len(getattr(event, "value", "")), 0)
        if isinstance(event, yaml.ScalarEvent):
            return event.value if event.style else _scalar(event.value)
        if isinstance(event, yaml.MappingStartEvent):
            return self._mapping(key)
        items: list[Any] = []
        while not isinstance(item := next(self.events), yaml.SequenceEndEvent):
            if not isinstance(item, yaml.ScalarEvent):
                self.result.lines[*key, len(items)] = _line(item)
            items.append(self._value(item, (*key, len(items))))
        return items

    def _mapping(self, key: KeyPath) -> dict[str, Any]:
        mapping: dict[str, Any] = {}
        merges = False
        while not isinstance(event := next(self.events), yaml.MappingEndEvent):
            if not isinstance(event, yaml.ScalarEvent) or event.tag:
                raise self._error("a key must be a plain word", event, key)
            inner = (*key, event.value)
            if event.value in mapping:
                problem = f"is given twice, first on line {self.result.lines[inner]}; keep one"
                raise self._error(problem, event, inner)
            merges |= event.value == "<<" and not event.style
            self.characters += len(event.value)
            self.result.lines[inner] = _line(event)
            mapping[event.value] = self._value(next(self.events), inner)
        return _with_merges(mapping) if merges else mapping

    def _error(self, problem: str, event: Any, key: KeyPath) -> InputError:
        return InputError(problem, self.result.file, _line(event), key)


def _with_merges(mapping: dict[str, Any]) -> dict[str, Any]:
    """`<<` lends the keys of a mapping, or of a list of them in which the earlier ones prevail."""
    lenders = mapping["<<"] if isinstance(mapping["<<"], list) else [mapping["<<"]]
    if not all(isinstance(lender, dict) for lender in lenders):
        return mapping  # the schema says that `<<` is no key
    del mapping["<<"]
    return {key: value for each in (*lenders[::-1], mapping) for key, value in each.items()}


def _line(event: Any) -> int:
    return int(event.start_mark.line) + 1


def _scalar(text: str) -> Any:
    if _INTEGER.match(text):
        return int(text.replace("_", ""))
    if _NUMBER.match(text):
        return float(text)
    return _WORDS.get(text.lower(), text)


class _Dumper(_SafeDumper):  # type: ignore[misc]
    def ignore_aliases(self, data: Any) -> bool:
        return True

    def represent_text(self, text: str) -> yaml.ScalarNode:
        is_plain = _scalar(text) == text and text != "<<" and text.isprintable()
        return yaml.ScalarNode("tag:yaml.org,2002:str", text, style=None if is_plain else '"')


_Dumper.add_representer(str, _Dumper.represent_text)


def to_yaml(data: Any) -> str:
    """`data` as YAML that reads back the same."""
    return _dumped(data, default_flow_style=None, width=100)


def to_yaml_line(value: Any) -> str:
    """A value as YAML on one line, to stand after a key."""
    return _dumped([value], default_flow_style=True, width=2**30).strip()[1:-1]


def _dumped(data: Any, **layout: Any) -> str:
    dump = partial(yaml.dump, data, Dumper=_Dumper, sort_keys=False, **layout)
    text = str(dump(allow_unicode=True))
    return text if tidied(text) == text else str(dump())  # escapes keep what reading would tidy
