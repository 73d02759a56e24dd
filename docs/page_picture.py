"""Redraws the README's picture of the page: `python -m docs.page_picture`.

It needs Playwright and Chromium.
"""

from pathlib import Path

from tests.explorer.browsing import Tab, chromium, served

PICTURE = Path(__file__).parent / "images" / "explore.png"


def main() -> None:
    with served("--port", 0) as (_, address), chromium() as browser:
        tab = Tab(browser, address, (1280, 800))
        tab.choose("Species", "Oak")
        tab.shows("titles", "oak")
        tab.press("Keep this")
        tab.enter("Strong wind (m/s)", 38)
        tab.choose("Wind from", "West")
        tab.shows("titles", "wind from west")
        tab.control("Start from").scroll_into_view_if_needed()
        tab.page.locator(":focus").blur()
        tab.page.mouse.move(800, 10)
        tab.page.wait_for_timeout(3000)  # for viser to draw all its pixels again
        tab.page.screenshot(path=PICTURE)


if __name__ == "__main__":
    main()
