"""Pictures for use elsewhere, the shapes of leaves, and the framing of `picture.png`."""

import io
import subprocess

import numpy as np
import pytest
from imageio_ffmpeg import get_ffmpeg_exe
from PIL import Image

import treegrowth as tg
from tests.formats.samples import leafy, stand
from tests.waiting import PATIENCE_S

BARE = {"size": (200, 200), "captions": False}


def test_without_captions_nothing_is_written_and_a_clear_picture_has_only_the_tree(tmp_path):
    plain = np.asarray(Image.open(stand().render(tmp_path / "a.png", tree=0, **BARE)))
    assert plain[:12, :60].min() > 200
    clear = np.asarray(
        Image.open(stand().render(tmp_path / "b.png", tree=0, transparent=True, **BARE))
    )
    solid = clear[..., 3] == 255
    assert solid.any()
    assert (clear[..., 3] == 0).mean() > 0.5
    assert np.abs(clear[solid][:, :3].astype(int) - plain[solid]).max() <= 1


@pytest.mark.parametrize("suffix", [".gif", ".webm"])
def test_a_film_can_have_a_clear_background(suffix, tmp_path):
    path = stand().render(tmp_path / f"x{suffix}", year=3, transparent=True, **BARE)
    if suffix == ".webm":
        decode = ["-c:v", "libvpx-vp9", "-i", path, "-frames:v", "1", path := tmp_path / "x.png"]
        subprocess.run(
            [get_ffmpeg_exe(), "-loglevel", "error", *decode], check=True, timeout=PATIENCE_S
        )
    assert 0.02 < (np.asarray(Image.open(path).convert("RGBA"))[..., 3] > 128).mean() < 0.6


@pytest.mark.parametrize(("name", "color"), [("x.mp4", "natural"), ("x.png", "crowns")])
def test_what_cannot_be_clear_is_refused(name, color, tmp_path):
    with pytest.raises(tg.InputError, match=r"write \.webm|covers its ground"):
        stand().render(tmp_path / name, color=color, transparent=True)


def test_a_bare_map_reaches_the_pictures_edges(tmp_path):
    picture = np.asarray(Image.open(stand().render(tmp_path / "x.png", color="crowns", **BARE)))
    assert (picture[100, [0, -1]] < 250).all()


def test_a_still_shows_the_shape_of_the_leaves(tmp_path):
    def edge_over_area(shape):
        look = {"leaf_shape": shape, "leaf_length_m": 0.1}
        run = tg.grow("open-grown", years=3, overrides={"species.broadleaf.look": look})
        green = leafy(np.asarray(Image.open(run.render(tmp_path / "x.png", size=(400, 400))), int))
        return np.diff(green).sum() / green.sum()

    assert edge_over_area("lanceolate") > 1.2 * edge_over_area("elliptic")


def test_a_wide_low_stand_fills_its_picture():
    run = tg.grow("organ-forest", years=25)
    picture = np.asarray(Image.open(io.BytesIO(run._repr_png_())), int)[80:-80, :1000]
    rows, columns = np.nonzero(picture[..., 1] > picture[..., 2] + 45)
    assert min(np.ptp(rows), np.ptp(columns)) > 650
