"""Follows a page of the manual as its reader would: in one folder, from top to bottom.

- `sh` and `python` blocks are run. A page's Python blocks share their names.
- A `csv` or `yaml` block is a file, under the last name with that suffix that the page gave before
  it. A scene is grown, and a species loaded.
- A `text` block straight after a block that ran shows lines that it prints. Such a study runs in
  full, and the others are made small.
"""

import contextlib
import io
import re
import shlex
import shutil
from pathlib import Path
from typing import NamedTuple
from unittest import mock

import typer.main
from typer.testing import CliRunner

import treegrowth as tg
from treegrowth.cli.main import app
from treegrowth.io.read.yaml_files import parse_yaml

CHECKOUT = Path(__file__).parents[1]

# Installing, and starting a cluster, have tests of their own.
OTHER_PROGRAMS = ("pip", "make", "dask", "source", "python3", "ssh")
# These take minutes or need a screen or a cluster or never end, so only their options are checked.
ONLY_PARSED = {"calibrate", "upscale", "view", "explore", "--scheduler"}
STAND_INS = {"calibrate": "broadleaf", "upscale": "vida-angiosperm"}  # for the species they write
QUICKER = {  # and no figure changes
    "grow": ["--no-picture"],
    "resume": ["--no-picture"],
    "render": ["--size=200x200"],
    "study": ["--workers=1"],
}
SMALL_STUDY = {"replicates": 1, "years": 8}
NUMBER = r"(?<![\w.])-?\d+(?:,\d{3})*(?:\.\d+)?(?:e[-+]?\d+)?"


class Block(NamedTuple):
    language: str
    code: str
    before: str  # the page up to it
    shown: str  # what the page says that it prints


def blocks_of(text):
    fenced = r"^```(\w+)\n(.*?)^```\n(?:\n```text\n(.*?)^```)?"
    return [
        Block(found[1], found[2], text[: found.start()], found[3] or "")
        for found in re.finditer(fenced, text, re.MULTILINE | re.DOTALL)
    ]


def follow(text):
    """Carries out a page's examples in the current folder."""
    shutil.copytree(CHECKOUT / "examples", "examples")
    found, names = blocks_of(text), {}
    for block in found:
        if block.language in ("csv", "yaml"):
            file_of(block).write_text(block.code, encoding="utf-8")
    for block in found:
        if block.language == "sh":
            lines = block.code.replace("\\\n", "").splitlines()
            printed = "".join(run_command(line, small=not block.shown) for line in lines)
            require_shown(block.shown, printed)
        elif block.language == "python":
            require_shown(block.shown, run_python(block.code, names, small=not block.shown))
        elif block.language == "yaml":
            run_yaml(block)
        else:
            assert block.language in ("csv", "text"), f"nothing runs a block of {block.language}"


def file_of(block):
    named = re.findall(rf"[\w-]+\.{block.language}\b", block.before)
    return Path(named[-1] if named else f"example.{block.language}")


def run_yaml(block):
    file_of(block).write_text(block.code, encoding="utf-8")  # another may have had its name
    keys = parse_yaml(block.code).data
    if "planting" in keys:
        assert len(tg.grow(file_of(block)).trees) > 0
    elif "extend" in keys:
        tg.load_species(file_of(block))


def run_command(line, small):
    words = shlex.split(line, comments=True)
    if not words or words[0] in OTHER_PROGRAMS:
        return ""
    program, name, *arguments = words
    assert program == "treegrowth", line
    if ONLY_PARSED.intersection(words):
        typer.main.get_command(app).commands[name].make_context(name, list(arguments))
        if name in STAND_INS:
            out = Path(arguments[arguments.index("--out") + 1])
            out.write_text(tg.show_shipped(STAND_INS[name], "species"), encoding="utf-8")
        return ""
    saved = None
    if ">" in arguments:
        *arguments, _, saved = arguments
    if name == "study" and small:
        arguments += [f"--{key}={n}" for key, n in SMALL_STUDY.items()]
        arguments += ["--switch-year=4"] * ("--switch-year" in arguments)
    arguments += QUICKER.get(name, [])
    done = CliRunner().invoke(app, [name, *arguments], catch_exceptions=False)
    assert done.exit_code == 0, f"{line}\n{done.output}"
    if saved:
        Path(saved).write_text(done.stdout, encoding="utf-8")
    return done.stdout


def run_python(code, names, small):
    if "dask_jobqueue" in code:
        compile(code, "example", "exec")
        return ""
    real_study, changes = tg.study, {"workers": 1} | (SMALL_STUDY if small else {})

    def study(*arguments, **options):
        return real_study(*arguments, **options | changes)

    with mock.patch.object(tg, "study", study), contextlib.redirect_stdout(io.StringIO()) as out:
        exec(code, names)
    return out.getvalue()


def require_shown(shown, printed):
    for line in shown.splitlines():
        if line.strip() not in ("", "..."):
            found = any(agree(line, other) for other in printed.splitlines())
            assert found, f"the page shows\n{line}\nbut this was printed:\n{printed}"


def agree(shown, printed):
    """Whether two lines have the same words, and much the same numbers. p-values are left out."""
    shown, printed = (re.sub(rf"\bp [=<] {NUMBER}", "p", line) for line in (shown, printed))
    if re.sub(NUMBER, "#", shown).split() != re.sub(NUMBER, "#", printed).split():
        return False
    pairs = zip(numbers_in(shown), numbers_in(printed), slacks_in(shown), strict=True)
    return all(abs(said - found) <= slack for said, found, slack in pairs)


def numbers_in(line):
    return [float(number.replace(",", "")) for number in re.findall(NUMBER, line)]


def slacks_in(line):
    """A tenth of each number or, for `x (low to high)`, the width of its limits if that is more.

    Growth amplifies rounding, so another machine may in effect draw another sample.
    """
    numbers = numbers_in(line)
    slacks = [abs(number) / 10 for number in numbers]
    for limits in re.finditer(rf"\({NUMBER} to {NUMBER}\)", line):
        low = len(numbers_in(line[: limits.start()]))
        for i in (low - 1, low, low + 1):
            slacks[i] = max(slacks[i], numbers[low + 1] - numbers[low])
    return slacks
