"""The branch model against its targets of speed and memory: `make bench`."""

import argparse

from benchmarks.growth import kernels, rays, release, steps

TARGETS = {
    "plots": release.plots,
    "rate": release.rate,
    "mechatree": steps.against_mechatree,
    "classic": release.classic,
    "authors": steps.against_authors,
    "threads": steps.two_threads,
    "hectare": release.hectare,
    "area": steps.ten_times_the_area,
    "regime": release.regime,
    "grow": release.grow,
    "help": release.instant,
    "rays": rays.against_embree,
    "agreement": rays.agreement,
}
OTHERS = {"scenes": steps.scenes, "stages": kernels.stages, "assembly": kernels.assembly}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(TARGETS | OTHERS))
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument(
        "--authors",
        metavar="COMMAND",
        help="the authors' program: given the trees a side, it prints the CPU seconds of 60 years",
    )
    parser.add_argument(
        "--mechatree",
        metavar="COMMAND",
        help="MechaTree's forest: given the directions of light, it prints segment-years a second",
    )
    options = parser.parse_args()
    if unknown := set(options.parts) - {*TARGETS, *OTHERS}:
        parser.error(f"no part is called {unknown.pop()}")
    chosen = options.parts or [*TARGETS, *OTHERS]
    if TARGETS.keys() & chosen:
        print("| measure | target | measured | met |\n|---|---|---|---|")
    for name in filter(chosen.__contains__, TARGETS):
        for measure, target, measured, met in TARGETS[name](options):
            verdict = {True: "yes", False: "**no**", None: ""}[met]
            print(f"| {measure} | {target} | {measured} | {verdict} |", flush=True)
    for name in filter(chosen.__contains__, OTHERS):
        print()
        OTHERS[name](options)


if __name__ == "__main__":
    main()
