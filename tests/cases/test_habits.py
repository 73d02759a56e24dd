"""A clean table, dressed in several of people's habits at once, gives the same fit or a refusal."""

import csv
import io
import math
import os
import random
import statistics
from itertools import pairwise

import openpyxl
import pytest

import treegrowth as tg

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

TRIES = 10 * int(os.environ.get("TREEGROWTH_MUTATIONS", 40))

# Each heading, and what one metre or kilogram is under it.
HEADINGS = {
    "dbh": [
        *(("DBH", "cm", 100), ("BHD", "cm", 100), ("DAP", "mm", 1000), ("dbh", "m", 1)),
        *(("Girth", "cm", 100 * math.pi), ("CAP", "cm", 100 * math.pi), ("DIA", "in", 1 / 0.0254)),
        ("DBH", '"', 1 / 0.0254),
    ],
    "height": [
        *(("Height", "m", 1), ("Höhe", "m", 1), ("Altura", "dm", 10), ("Total height", "m", 1)),
        *(("HT", "ft", 1 / 0.3048), ("Height", "'", 1 / 0.3048)),
    ],
    "mass": [("Stem mass", "kg", 1)],
}
OTHERS = {
    "tree": ["Tree", "Nr", "TAG"],
    "species": ["Species", "Baumart", "scientificName"],
    "base": ["Crown base (m)", "hcb_m", "Bark (mm)"],
    "status": ["Status", "Condition"],
    "crew": ["Crew", "Notes"],
}
SUMMARIES = {
    **dict.fromkeys(["Total", "Summe", "Plot 7 total", "Yhteensä", "Σ", ""], sum),
    **dict.fromkeys(["Mean", "Mittelwert:", "Average (all)", "Moyenne"], statistics.mean),
}
STATISTICS = {"SD": statistics.stdev, "Max": max, "n": len, "Std. dev.": statistics.stdev}


class Sheet:
    """A table of trees that is put through each habit with some chance."""

    def __init__(self, seed):
        self.chance = chance = random.Random(seed)
        self.y = chance.choice(["height", "height", "mass"])
        self.columns = [name for name in OTHERS if self.does(0.85 if name == "tree" else 0.4)]
        for name in ("dbh", self.y):
            self.columns.insert(chance.randint("tree" in self.columns, len(self.columns)), name)
        self.headings = {name: chance.choice(HEADINGS[name]) for name in ("dbh", self.y)}
        self.rows = [self.tree(number) for number in range(1, chance.randint(7, 14))]
        self.clean = [
            [row[name] / self.headings[name][2] for name in ("dbh", self.y)] for row in self.rows
        ]
        self.separator = chance.choice([",", ",", ";", ";", "\t", " ", "aligned", "workbook"])
        self.mark = "," if self.separator not in (",", "workbook") and self.does(0.5) else "."
        self.groups = self.separator != "workbook" and self.does(0.4)

    def does(self, share=0.25):
        return self.chance.random() < share

    def tree(self, number):
        dbh_m = self.chance.uniform(0.1, 0.6)
        sizes = {"dbh": dbh_m, "height": 45 * dbh_m**0.7, "mass": 11_000 * dbh_m**2.5}
        row = {"tree": number, "base": round(self.chance.uniform(2, 9), 1), "status": "alive"}
        row["species"] = self.chance.choice(["oak", "oak", "Fagus sylvatica"])
        row["crew"] = self.chance.choice(["", "A; B", "A, B", "leans 5 m east", "A | B"])
        for name, (_, _, per_unit) in self.headings.items():
            value = sizes[name] * per_unit * self.chance.uniform(0.9, 1.1)
            row[name] = (
                round(value) if value > 130 or name == "mass" else round(value, 1 + 2 * (value < 1))
            )
            row[name] += str(row[name]).replace(".", "") in ("999", "990", "99", "888")  # no code
        return row

    def add_other_rows(self):
        """Those that must not count: summaries, trees that were not measured, and dead ones."""
        rows, chance, measures = self.rows, self.chance, ("dbh", self.y, "base")
        trees, label_at = list(rows), self.columns[0]
        if self.does():
            code = chance.choice(
                [9999, -9999, -999, -9, "NA", "", "n.d.", "-"] + [999] * (self.y != "mass")
            )
            if code == 9999 and self.y == "mass":
                code = 99999
            for number in range(chance.randint(1, 3)):
                rows.insert(chance.randint(0, len(rows)), self.tree(50 + number) | {self.y: code})
            trees = None  # a person's summary would hold the codes, or not
        if "status" in self.columns and self.does(0.7):
            status = chance.choice(["dead", "Dead standing", "snag", "tot"])
            rows.insert(chance.randint(0, len(rows)), self.tree(60) | {"status": status})
            trees = None
        if self.does(0.4) and (label_at not in measures or trees):
            label = chance.choice(list(SUMMARIES)[: None if trees else 4] + list(SUMMARIES)[6:])
            kinds = {label: SUMMARIES[label]}
            if label_at in measures:
                kinds = {"": sum}
            elif label not in ("", "Σ") and self.does(0.5):
                kinds |= dict(chance.sample(sorted(STATISTICS.items()), 2))
            for label, work_out in kinds.items():
                own = trees or [self.tree(0), self.tree(0)]
                summary = {
                    name: round(work_out([row[name] for row in own]), 3) for name in measures
                }
                rows.append(dict.fromkeys(self.columns, "") | {label_at: label} | summary)

    def cell(self, value):
        if isinstance(value, str) or self.separator == "workbook":
            return value
        text = f"{value:,}" if self.groups else str(value)
        return text.translate(str.maketrans(".,", ",.")) if self.mark == "," else text

    def header(self):
        names = [
            self.chance.choice(OTHERS[n]) if n in OTHERS else self.headings[n][0]
            for n in self.columns
        ]
        units = [self.headings[n][1] if n in self.headings else "" for n in self.columns]
        if self.does():
            words = {"tree": "no.", "species": "code"} if self.does(0.5) else {}
            return [
                names,
                [unit or words.get(n, "") for n, unit in zip(self.columns, units, strict=True)],
            ]
        form = self.chance.choice(["{} ({})", "{} [{}]", "{}_{}"])
        forms = [form if unit.isalpha() else "{} ({})" for unit in units]
        return [[f.format(n, u) if u else n for f, n, u in zip(forms, names, units, strict=True)]]

    def table(self):
        self.add_other_rows()
        chance, header = self.chance, self.header()
        body = [[self.cell(row[name]) for name in self.columns] for row in self.rows]
        if "species" in self.columns and self.does():
            at = self.columns.index("species")
            for above, row in reversed(list(pairwise(body))):
                row[at] = "\0" if row[at] == above[at] != "" else row[at]
        if self.does(0.15):
            chance.choice(body).extend([""] * chance.randint(0, 2) + ["leans east"])
        if self.does(0.15):
            body[(at := chance.randint(1, len(body) - 1)) : at] = [[], *header][
                : chance.choice([1, 9])
            ]
        if self.does(0.15):
            body.append(["Measured by the north crew in 2019"])
        above = [["Inventory of 2019"], ["Plot", 7, "Area (ha)", self.cell(0.05)], ["Age", 45], []]
        return [row for row in above if self.does(0.2)], header, body

    def save(self, folder):
        above, header, body = self.table()
        if self.separator == "workbook":
            book = openpyxl.Workbook()
            for row in above + header + body:
                book.active.append(['"' if cell == "\0" else cell for cell in row])
            book.save(path := folder / "trees.xlsx")
            return path
        lines = self.lines(above + header + body, len(above))
        if self.does(0.15) and self.separator != "aligned":
            lines[len(above)] = "# " + lines[len(above)]
        text = self.chance.choice(["\n", "\r\n"]).join(lines).replace("\0", '"')
        (path := folder / "trees.csv").write_bytes(
            text.encode(self.chance.choice(["utf-8", "utf-16"]))
        )
        return path

    def lines(self, rows, titles):
        rows = [list(map(str, row)) for row in rows]
        if self.separator == "aligned":
            pad = self.chance.choice([str.ljust, str.rjust])
            width = 2 + max(len(cell) for row in rows[titles:] if len(row) > 1 for cell in row)
            return ["".join(pad(cell, width) for cell in row) for row in rows]
        if self.does(0.3):  # as a spreadsheet saves it
            rows = [row + [""] * (max(map(len, rows)) - len(row)) for row in rows]
        csv.writer(text := io.StringIO(), delimiter=self.separator).writerows(rows)
        return text.getvalue().splitlines()


def line_through(points):
    """The count, slope and intercept of the standardised major axis, from its definition."""
    x, y = ([math.log10(value) for value in column] for column in zip(*points, strict=True))
    slope = math.copysign(statistics.stdev(y) / statistics.stdev(x), statistics.covariance(x, y))
    return len(x), slope, statistics.mean(y) - slope * statistics.mean(x)


def test_a_dressed_table_gives_the_same_fit_or_a_refusal(tmp_path):
    refusals, misread = [], []
    for seed in range(TRIES):
        sheet = Sheet(seed)
        try:
            column = {"height": "height_m", "mass": "stem_mass_kg"}[sheet.y]
            (found,) = tg.fit(sheet.save(tmp_path), "dbh_m", column)
        except tg.InputError as error:
            refusals.append((seed, str(error)))
            continue
        if (found.n, found.slope, found.intercept) != pytest.approx(line_through(sheet.clean)):
            misread.append(seed)
    assert misread == []
    assert len(refusals) < TRIES / 5, refusals
