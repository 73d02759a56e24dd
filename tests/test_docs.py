"""The manual's examples run, and its links, generated page and citation are current."""

import re
import runpy
from pathlib import Path

import pytest
import yaml

import treegrowth as tg
from tests.manual import CHECKOUT, agree, blocks_of, follow
from treegrowth.cli.main import app
from treegrowth.studies import model_error

PAGES = ["README.md", *sorted(str(p.relative_to(CHECKOUT)) for p in CHECKOUT.glob("docs/**/*.md"))]


def text_of(page):
    return (CHECKOUT / page).read_text(encoding="utf-8")


def blocks(page, language):
    """For tests that ask more of an example than that it runs."""
    found = [block.code for block in blocks_of(text_of(page)) if block.language == language]
    assert found
    return found


def anchors_of(path):
    headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", [page for page in PAGES if blocks_of(text_of(page))])
def test_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    follow(text_of(page))


@pytest.mark.parametrize(
    ("page", "error"),
    [
        ("```sh\ntreegrowth grow --yeers 3\n```\n", "No such option"),
        ("```sh\ntreegrowth view --yeers 3\n```\n", "No such option"),
        ("```yaml\nextend: oak\nwod: {}\n```\n", "wod"),
        ("```python\nprint('3 m')\n```\n\n```text\n4 m\n```\n", "the page shows"),
    ],
)
def test_a_wrong_example_is_caught(page, error, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(Exception, match=error):
        follow(page)


def test_a_shown_answer_may_differ_only_by_chance():
    shown = "best: 4 m, 0.05 m3/ha (-0.10 to 0.20), p = 0.5"
    assert agree(shown, "best: 4 m, -0.12 m3/ha (-0.27 to 0.03), p = 0.1")
    assert not agree(shown, "best: 4 m, 0.55 m3/ha (0.40 to 0.70), p = 0.5")
    assert not agree(shown, shown.replace("4 m", "3 m"))
    assert not agree(shown, shown.replace("best", "worst"))


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text_of(page)):
        path = (CHECKOUT / page).parent / target if target else CHECKOUT / page
        assert path.exists()
        assert not anchor or anchor in anchors_of(path), target


def test_the_index_lists_every_page_once():
    listed = re.findall(r"^\| \[.+?\]\((\S+\.md)\) \|", text_of("docs/index.md"), re.MULTILINE)
    pages = [Path(page).relative_to("docs").as_posix() for page in PAGES[1:]]
    assert sorted([*listed, "index.md"]) == sorted(pages)


def test_the_python_reference_names_the_whole_interface():
    assert [name for name in tg.__all__ if f"`{name}`" not in text_of("docs/python.md")] == []


def test_every_command_and_study_is_shown():
    for command in app.registered_commands:
        assert f"`treegrowth {command.name}" in text_of("docs/usage.md")
    for study in (entry.name for entry in tg.list_shipped() if entry.kind == "study"):
        assert f"\ntreegrowth study {study}" in text_of("docs/studies.md")


def test_the_reference_is_current():
    script = runpy.run_path(str(CHECKOUT / "docs/make_reference.py"))
    assert script["PAGE"].read_text(encoding="utf-8") == script["reference_text"](), "run make docs"


def test_the_citation_is_of_this_release():
    assert yaml.safe_load(text_of("CITATION.cff"))["version"] == tg.__version__


def test_answers_state_the_errors_that_the_validation_found():
    row = r"^\| Other classes of the fitted.*?\|.*?\| (.*?) \| (\d+) \|.*?\| ([\d.]+)% \|"
    found = [  # the blind classes and those in view
        {"measure": name.replace("total production", "volume"), "values": n, "rmse": float(e) / 100}
        for name, n, e in re.findall(row, text_of("docs/validation.md"), re.M)
    ]
    classes = [row for row in model_error._ROWS if row["data"] == "class"]
    assert model_error._pooled(found) == model_error._pooled(classes)
