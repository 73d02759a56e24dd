"""Fits the species and writes their files: `make species`, or `python -m fitting NAME ...`."""

import argparse
from pathlib import Path

from fitting import species
from treegrowth.io.writing import write_text
from treegrowth.studies.runner import Runner

FOLDER = Path(__file__).parents[1] / "params"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=list(species.TRAITS["species"]))
    parser.add_argument("--workers", type=int)
    asked = parser.parse_args()
    for name in set(asked.names) - species.TRAITS["species"].keys():
        parser.error(f"'{name}' has no traits in fitting/traits.yaml")
    with Runner(asked.workers) as runner:
        fits = runner.map(species.fit, asked.names)
    for name, (fitted, figures) in zip(asked.names, fits, strict=True):
        write_text(FOLDER / f"{name}.yaml", species.text_of(name, fitted, figures))
        print(name, fitted)
        for measure, shares in species.misses_of(name, figures).items():
            print(f"  {measure}: {', '.join(f'{share:+.0%}' for share in shares)}")


if __name__ == "__main__":
    main()
