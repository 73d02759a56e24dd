"""Times the page of `explore` in Chromium, from a change of a control to the new picture.

    python -m benchmarks.explorer [--changes 100]

It needs Playwright and Chromium. WebGL is drawn in software, on the cores that the server uses.
"""

import argparse
import statistics
import tempfile
import time
from pathlib import Path

import psutil

import treegrowth as tg
from tests.explorer.browsing import Tab, chromium, served

REPEATS = 7
FILE_SPECIES = ("broadleaf", "oak", "beech", "spruce", "eucalyptus")

# Reading a pixel back waits until the picture has been drawn.
_WATCH = """(caption) => {
  window.drawnInMs = new Promise((resolve) => {
    let began;
    document.addEventListener("input", () => (began = performance.now()), { once: true });
    const shown = document.querySelector("#tg-caption");
    new MutationObserver((_, observer) => {
      if (shown.textContent !== caption) return;
      observer.disconnect();
      const gl = document.querySelector("#tg-picture canvas").getContext("webgl2");
      gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
      resolve(performance.now() - began);
    }).observe(shown, { childList: true });
  });
}"""


def change_s(tab: Tab, years: int, top_height_m: float | None = None) -> float:
    """A change of the years grows all of them again, as any other change does."""
    tab.page.evaluate(_WATCH, f"Year {years}")
    if top_height_m:
        tab.enter("Top height (m)", top_height_m)
    tab.enter("Years", years)
    return tab.page.evaluate("window.drawnInMs") / 1000


def cpu_s(processes: list[psutil.Process]) -> float:
    return sum(sum(process.cpu_times()[:2]) for process in processes)


def megabytes(processes: list[psutil.Process]) -> float:
    return sum(process.memory_info().rss for process in processes) / 1e6


def browser_processes() -> list[psutil.Process]:
    return [child for child in psutil.Process().children(True) if "chrom" in child.name()]


def time_changes(
    tab: Tab, server: psutil.Process, what: str, pairs: int, indexed: bool = False
) -> None:
    """It begins and ends at 60 years. If `indexed`, each change has a new site index too."""
    sides = [[server], browser_processes()]
    before_s = [cpu_s(side) for side in sides]
    times_s = [
        change_s(tab, years, indexed * (17 + turn / 2))
        for turn, years in enumerate((59, 60) * pairs)
    ]
    server_s, browser_s = (
        (cpu_s(s) - b) / len(times_s) for s, b in zip(sides, before_s, strict=True)
    )
    print(
        f"{what}: on screen in {statistics.median(times_s):.2f} s (at most {max(times_s):.2f}); "
        f"CPU {server_s:.2f} s in the server and {browser_s:.2f} s in the browser; "
        f"the server holds {megabytes([server]):,.0f} MB"
    )


def follow_memory(tab: Tab, server: psutil.Process, changes: int) -> None:
    for done in range(changes + 1):
        if done % max(changes // 4, 1) == 0:
            held = megabytes([server]), megabytes(browser_processes())
            print("after {} changes: server {:,.0f} MB, browser {:,.0f} MB".format(done, *held))
        change_s(tab, 60 if done == changes else 40 + done % 20)


def size_files() -> None:
    with tempfile.TemporaryDirectory() as folder:
        scenes = [("open-grown", species) for species in FILE_SPECIES] + [("plantation", "spruce")]
        for scene, species in scenes:
            run = tg.grow(scene, overrides={"planting.0.species": species})
            began_s = time.process_time()
            size = run.export(Path(folder, "a.html")).stat().st_size
            spent_s = time.process_time() - began_s
            print(f"HTML of {scene}, {species}: {size / 1e6:.1f} MB in {spent_s:.1f} CPU s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--changes", type=int, default=100, help="over which memory is followed")
    changes = parser.parse_args().changes
    with served("--port", 0) as (process, address), chromium() as browser:
        tab, server = Tab(browser, address, (1280, 800)), psutil.Process(process.pid)
        tab.shows("caption", "Year 60")
        time_changes(tab, server, "warming up", 1)
        time_changes(tab, server, "a lone tree, 60 years", REPEATS)
        follow_memory(tab, server, changes)
        tab.choose("Start from", "A stand")
        tab.shows("titles", "stand")
        time_changes(tab, server, "a stand of 100 trees", REPEATS)
        tab.control("Set site index").click()
        time_changes(tab, server, "that stand, with a new site index", 3, indexed=True)
        tab.control("Set site index").click()
        tab.enter("Plot side (m)", 100)
        change_s(tab, 1)
        time_changes(tab, server, "a hectare of 2,500 trees", 1)
    size_files()


if __name__ == "__main__":
    main()
