import codecs

import pytest

from treegrowth.core.errors import InputError
from treegrowth.io.read.yaml_files import parse_yaml, read_yaml, to_yaml, to_yaml_line

TEXT = "name: Föhre  # Kiefer\nsize: {a: 1e-3, b: [1, 2.5]}\n"
DATA = {"name": "Föhre", "size": {"a": 0.001, "b": [1, 2.5]}}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_any_usual_encoding_and_line_end(tmp_path, encoding, line_end):
    (tmp_path / "f").write_bytes(TEXT.replace("\n", line_end).encode(encoding))
    assert read_yaml(tmp_path / "f").data == DATA


def test_a_windows_code_page_is_read_with_a_warning(tmp_path):
    (tmp_path / "f").write_bytes(TEXT.encode("cp1252"))
    with pytest.warns(UserWarning, match="Windows-1252"):
        assert read_yaml(tmp_path / "f").data == DATA


def test_scalars_mean_what_people_expect():
    data = parse_yaml("[010, 1:30, no, True, '5', 2024-01-01, ~, 1_000, 5., .5]").data
    assert data == [10, "1:30", "no", True, "5", "2024-01-01", None, 1000, 5.0, 0.5]


def test_what_is_written_reads_back():
    data = {"a": ["1e3", "010", "true", "", "null", "x: y", "#1", 1e-7, 1e22, 0.1 + 0.2], "5": None}
    data["<<"] = {"b": 1}
    assert parse_yaml(to_yaml(data)).data == data


LAUGHS = "a0: &a0 [x, x]\n" + "".join(f"a{i + 1}: &a{i + 1} [*a{i}, *a{i}]\n" for i in range(40))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a: 1\nb: 2\na: 3\n", "line 3: a: is given twice, first on line 1"),
        ("a:\n\tb: 1\n", "line 2: .*not tabs"),
        ("a: [1, 2\n", "not valid YAML"),
        ("a: !!python/object:object {}\n", "tag .* is not supported"),
        ("a: " + "[" * 500 + "]" * 500, "nested deeper"),
        ("a: &a [*a]\n", "has no &a"),
        (LAUGHS, "more than 1,000,000 values"),
        ("a: 1\n---\na: 2\n", "several documents"),
    ],
    ids=lambda value: value[:12],
)
def test_faults_are_named(text, message):
    with pytest.raises(InputError, match=message):
        parse_yaml(text, "f.yaml")


@pytest.mark.parametrize("mark", [b"", codecs.BOM_UTF8])
def test_a_stray_byte_spoils_no_other_letter(tmp_path, mark):
    (tmp_path / "f").write_bytes(mark + TEXT.encode() + b"note: h\xeatre \x96 \xe9\n")
    with pytest.warns(UserWarning, match="as in 'hêtre' on line 3"):
        assert read_yaml(tmp_path / "f").data == DATA | {"note": "hêtre \u2013 é"}


def test_a_code_page_that_is_valid_utf8_by_chance_is_still_a_code_page(tmp_path):
    (tmp_path / "f").write_bytes("a: Föhre, „Fuß“".encode("cp1252"))
    with pytest.warns(UserWarning, match="is not UTF-8"):
        assert read_yaml(tmp_path / "f").data == {"a": "Föhre, „Fuß“"}


def test_merges_and_fences():
    text = "```yaml\na: &a {x: 1}\nb: &b {x: 2, y: 2}\nc: {<<: [*a, *b], z: 3}\n```\n"
    assert parse_yaml(text).data["c"] == {"x": 1, "y": 2, "z": 3}


@pytest.mark.parametrize(
    "text", ["a\nb " * 80, "🌲\x85\xa0", "e\u0301", "a # b: [c]", "=\x1b", "1e3"]
)
def test_any_text_reads_back_from_one_line(tmp_path, text):
    (tmp_path / "f").write_text(f"a: {to_yaml_line(text)} # note", "utf-8")
    assert len((tmp_path / "f").read_text("utf-8").splitlines()) == 1
    assert read_yaml(tmp_path / "f").data == {"a": text}
