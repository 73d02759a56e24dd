"""Starts the page's server and Chromium, and uses the page as a person would."""

import base64
import contextlib
import io
import re
import shutil
import signal
import subprocess
import sys
import time

import numpy as np
from PIL import Image

from tests.waiting import in_time

PATIENCE_MS = 180_000  # the first growth may have to compile, on a busy machine
# WebGL is drawn in software. The rest of the page is quicker if it does not go the same way.
FLAGS = (
    "--use-angle=swiftshader --enable-unsafe-swiftshader --disable-gpu-compositing --disable-quic "
    "--disable-background-networking --disable-component-update --disable-sync"
)


@contextlib.contextmanager
def chromium():
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        path = shutil.which("chromium")
        browser = playwright.chromium.launch(executable_path=path, args=FLAGS.split())
        yield browser
        browser.close()


@contextlib.contextmanager
def served(*arguments, **options):
    """Yields the process of `treegrowth explore`, and the address that it printed."""
    line = [sys.executable, "-m", "treegrowth", "explore", "--no-browser", *map(str, arguments)]
    with subprocess.Popen(line, stdout=subprocess.PIPE, text=True, **options) as server:
        try:
            yield server, in_time(server.stdout.readline).strip()
        finally:
            server.send_signal(signal.SIGTERM)
            try:
                server.wait(60)
            finally:
                server.kill()


class Tab:
    def __init__(self, browser, address, size=(1100, 760)):
        self.page = browser.new_page(viewport={"width": size[0], "height": size[1]})
        self.page.set_default_timeout(PATIENCE_MS)
        self.errors, self.requests = [], []
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.page.on("console", self._heard)
        self.page.on("request", lambda request: self.requests.append(request.url))
        self.page.goto(address)

    def _heard(self, message):
        if message.type == "error":
            self.errors.append(message.text)

    def part(self, name):
        return self.page.locator(f"#tg-{name}")

    def shows(self, name, text):
        """Waits until a part round the picture has this text. The picture is then drawn too."""
        from playwright.sync_api import expect

        expect(self.part(name)).to_contain_text(text)

    def until(self, holds):
        end_s = time.monotonic() + PATIENCE_MS / 1000
        while not holds():
            assert time.monotonic() < end_s
            self.page.wait_for_timeout(50)

    def control(self, label):
        """The box beside a label."""
        words = self.page.locator("label").filter(has_text=re.compile(f"^{re.escape(label)}$"))
        return words.locator("xpath=../../..").locator("input:not([type=hidden])")

    def enter(self, label, number):
        self.control(label).fill(str(number))

    def choose(self, label, words):
        self.control(label).click()
        self.page.get_by_role("option", name=words, exact=True).click()

    def press(self, words):
        self.page.get_by_role("button", name=words).click()

    def open(self, path):
        with self.page.expect_file_chooser() as chooser:
            self.press("Open a file")
        chooser.value.set_files(path)

    def download(self, words, folder):
        with self.page.expect_download() as started:
            self.press(words)
        started.value.save_as(path := folder / started.value.suggested_filename)
        return path

    def figures(self, chart):
        """Those over a chart: of any result that was kept, and then of the present one."""
        texts = self.part("charts").get_by_label(chart, exact=True).locator("b").all_inner_texts()
        return [float(text.replace(",", "").replace("\N{EN DASH}", "nan")) for text in texts]

    def picture(self):
        """The pixels that WebGL drew, on white."""
        address = self.part("picture").locator("canvas").first.evaluate("it => it.toDataURL()")
        drawn = Image.open(io.BytesIO(base64.b64decode(address.partition(",")[2])))
        drawn = Image.alpha_composite(Image.new("RGBA", drawn.size, "white"), drawn).convert("RGB")
        box = self.part("picture").bounding_box()  # viser draws fewer pixels when it is slow
        return np.asarray(drawn.resize((round(box["width"]), round(box["height"]))), int)

    def click_on(self, mask):
        """Clicks the middle one of some pixels of the picture."""
        pixels, box = np.argwhere(mask), self.part("picture").bounding_box()
        row, column = pixels[np.abs(pixels - np.median(pixels, axis=0)).sum(axis=1).argmin()]
        self.page.mouse.click(box["x"] + float(column), box["y"] + float(row))

    def drag(self, across_px):
        box = self.part("picture").bounding_box()
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        self.page.mouse.move(x, y)
        self.page.mouse.down()
        self.page.mouse.move(x + across_px, y, steps=2)
        self.page.mouse.up()
