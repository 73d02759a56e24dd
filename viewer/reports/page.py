"""A report as one HTML file that needs no other and holds no script, with its figures beside it."""

import base64
import io
from importlib import resources
from pathlib import Path

import jinja2
from PIL import Image

from treegrowth.io.csv_files import write_csv
from treegrowth.io.folders import REPORT_FILE, figure_file
from treegrowth.io.writing import write_text
from treegrowth.viewer.reports.charts import draw_chart
from treegrowth.viewer.reports.content import Chart, Picture, Report
from treegrowth.viewer.reports.points import points_of


def write_report(report: Report, folder: Path) -> None:
    """Each chart as SVG and CSV, and last the page. All its text is escaped."""
    numbers: list[int] = []

    def figure(chart: Chart) -> tuple[int, str]:
        numbers.append(number := len(numbers) + 1)
        svg = draw_chart(chart)
        write_text(folder / figure_file(number, "svg"), svg.decode())
        write_csv(points_of(chart), folder / figure_file(number, "csv"))
        return number, _data_url("image/svg+xml", svg)

    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters |= {"figure": figure, "picture_url": _picture_url}
    template = (resources.files(__package__) / "page.html").read_text(encoding="utf-8")
    write_text(folder / REPORT_FILE, environment.from_string(template).render(report=report))


def _picture_url(picture: Picture) -> str:
    jpeg = io.BytesIO()
    Image.fromarray(picture.pixels).save(jpeg, "JPEG", quality=88, subsampling=0)
    return _data_url("image/jpeg", jpeg.getvalue())


def _data_url(kind: str, content: bytes) -> str:
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"
