"""Writes pictures as a GIF, an MP4 or a WebM."""

import contextlib
import itertools
import subprocess
import tempfile
from collections.abc import Iterable
from pathlib import Path

import numpy as np
from PIL import Image

_FRAMES_PER_S = 10
_HOLD_S = 2  # on the last frame
_WHITE = 2**32 - 1
_CLEAR = 255  # the one place in a palette that no colour takes


def write_gif(frames: Iterable[Image.Image], path: Path) -> None:
    """A looping GIF. Its frames share one palette, so that they do not flicker."""
    *earlier, last = frames
    palette = _palette_of(*earlier[:1], last)
    first, *others = (_indexed(frame, palette) for frame in (*earlier, last))
    durations_ms = [1000 // _FRAMES_PER_S] * len(earlier) + [1000 * _HOLD_S]
    timing = durations_ms if others else durations_ms[0]
    clear = {"transparency": _CLEAR, "disposal": 2} if last.mode == "RGBA" else {}
    first.save(path, "gif", save_all=True, append_images=others, duration=timing, loop=0, **clear)


def _indexed(frame: Image.Image, palette: Image.Image) -> Image.Image:
    """A GIF's pixel is either clear or not."""
    indexed = frame.convert("RGB").quantize(palette=palette, dither=Image.Dither.NONE)
    if frame.mode == "RGBA":
        indexed.putpalette([*(palette.getpalette() or []), *[255] * 768][:768])
        indexed.paste(_CLEAR, mask=Image.fromarray(np.asarray(frame)[..., 3] < 100))
    return indexed


def _palette_of(*pictures: Image.Image) -> Image.Image:
    """Half goes by area, for a smooth ground, and half by distinct colours, for a true legend."""
    pixels = np.concatenate(
        [np.asarray(one.convert("RGB").convert("RGBX")).view(np.uint32) for one in pictures]
    )
    distinct, painted = np.unique(pixels), pixels[pixels != _WHITE]
    sample = np.concatenate([distinct, painted[:: len(painted) // len(distinct) + 1]])
    palette = (
        Image.frombytes("RGBX", (len(sample), 1), sample.tobytes()).convert("RGB").quantize(254)
    )
    bands = np.reshape([*(palette.getpalette() or []), 255, 255, 255], (-1, 3))
    bands[bands.min(axis=1) > 246] = 255  # Pillow matches roughly, and would grey the page
    palette.putpalette(bands.ravel().tolist())
    return palette


def write_mp4(frames: Iterable[Image.Image], path: Path) -> None:
    """H.264 that browsers and slides can play, by the ffmpeg that pip installed."""
    codec = "-c:v", "libx264", "-crf", "20", "-pix_fmt", "yuv420p", "-movflags", "+faststart"
    _write_film(frames, path, (*codec, "-f", "mp4"))


def write_webm(frames: Iterable[Image.Image], path: Path) -> None:
    """VP9, which keeps a clear background."""
    codec = (
        "-c:v",
        "libvpx-vp9",
        "-crf",
        "28",
        "-b:v",
        "0",
        "-cpu-used",
        "4",
        "-pix_fmt",
        "yuva420p",
    )
    _write_film(frames, path, (*codec, "-f", "webm"))


def _write_film(frames: Iterable[Image.Image], path: Path, output: tuple[str, ...]) -> None:
    from imageio_ffmpeg import get_ffmpeg_exe

    # imageio-ffmpeg's own writer ignores ffmpeg's exit status, and so a full disk.
    first = next(rest := iter(frames))
    page, layout = ("white@0", "rgba") if first.mode == "RGBA" else ("white", "rgb24")
    filters = (
        f"pad=ceil(iw/2)*2:ceil(ih/2)*2:color={page},tpad=stop_mode=clone:stop_duration={_HOLD_S}"
    )
    command = [
        get_ffmpeg_exe(),
        *("-loglevel", "error", "-y", "-f", "rawvideo", "-pix_fmt", layout),
        *("-video_size", f"{first.width}x{first.height}", "-framerate", str(_FRAMES_PER_S)),
        *("-i", "-", "-vf", filters, *output, f"file:{path}"),
    ]
    with tempfile.TemporaryFile() as log:
        with (
            contextlib.suppress(BrokenPipeError),
            subprocess.Popen(command, stdin=subprocess.PIPE, stderr=log) as ffmpeg,
        ):
            assert ffmpeg.stdin
            for frame in itertools.chain([first], rest):
                ffmpeg.stdin.write(frame.tobytes())
        if ffmpeg.wait():
            log.seek(0)
            reason = log.read().decode(errors="replace").strip() or f"status {ffmpeg.returncode}"
            raise OSError(f"ffmpeg could not write the film: {reason}")
