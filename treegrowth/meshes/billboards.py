"""A tree as two crossed pictures of itself, for the far distance."""

from collections.abc import Sequence

import numpy as np
from PIL import Image

from treegrowth.core.compiling import Array
from treegrowth.meshes import raster
from treegrowth.meshes.colours import GAMMA, linear_colour, screen_colours
from treegrowth.meshes.pieces import BILLBOARD, Material, Piece
from treegrowth.meshes.surface import Surface, fans
from treegrowth.meshes.textures.texture import CUTOFF, Texture

_FINE = 2  # samples a pixel, each way
_CORNERS = np.array([[0, 0], [1, 0], [1, 1], [0, 1]])
_INNER_SHADE = 0.4  # of the far side of a crown, which a flat picture cannot shade itself


def make_billboard(pieces: Sequence[Piece], base_m: Array, name: str, height_px: int) -> Piece:
    """Its planes cross on the tree's base. One faces south and the other east."""
    points_m = np.concatenate([piece.surface.vertices_m for piece in pieces])
    low_m, high_m = points_m.min(axis=0), points_m.max(axis=0)
    margin_m = 0.01 * (high_m - low_m).max()
    low_m, high_m = low_m - margin_m * np.array([1, 1, 0]), high_m + margin_m
    width_px = height_px // (1 + ((high_m - low_m)[:2].max() < 0.6 * high_m[2]))
    views, vertices_m = [], np.tile(base_m, (2, 4, 1))
    for right in (0, 1):
        views.append(side_view(pieces, right, low_m, high_m, (width_px, height_px)))
        sides = [right, 2]
        vertices_m[right][:, sides] = low_m[sides] + _CORNERS * (high_m - low_m)[sides]
    view = np.hstack(views)
    picture = np.dstack([screen_colours(view[..., :3]), (255 * view[..., 3]).astype(np.uint8)])
    surface = Surface(
        vertices_m.reshape(-1, 3),
        np.repeat([[0, -1, 0], [1, 0, 0.0]], 4, axis=0),
        np.concatenate([_CORNERS, _CORNERS + np.array([1, 0])]) / (2, 1),
        fans(2, 4),
        np.full(8, -1),
    )
    texture = Texture(Image.fromarray(picture))
    return Piece(BILLBOARD, Material(name, pieces[-1].material.colour, texture), surface)


def side_view(
    pieces: Sequence[Piece], right: int, low_m: Array, high_m: Array, size_px: tuple[int, int]
) -> Array:
    """Linear colours and cover, of the box between two corners. `right` is 0 for x, or 1 for y."""
    width_px, height_px = size_px
    canvas, colours = raster.blank(_FINE * width_px, _FINE * height_px), np.empty((0, 3))
    for piece in pieces:
        surface, (tones, colour) = piece.surface, _tones(piece.material)
        shares = (surface.vertices_m - low_m) / (high_m - low_m)
        away = shares[:, 1] if right == 0 else 1 - shares[:, 0]
        x, y = shares[:, right] * canvas.shape[1], (1 - shares[:, 2]) * canvas.shape[0]
        corners, first = (
            np.column_stack([x - 0.5, y - 0.5, away])[surface.faces],
            surface.faces[:, 0],
        )
        shade = np.interp(away[first], (0.2, 0.7), (1, _INNER_SHADE))
        shade *= 0.5 + 0.6 * np.abs(surface.normals[first, 2])
        shapes = np.repeat(len(colours) + np.arange(len(first))[:, None], 2, axis=1)
        raster.draw_cut_outs(canvas, corners, surface.uv[surface.faces], tones, shade, shapes)
        tints = np.ones((len(first), 3)) if surface.tints is None else surface.tints[first]
        colours = np.concatenate([colours, colour * tints])
    fine = np.append(colours, np.zeros((1, 3)), axis=0).astype(np.float32)[canvas["shape"]]
    fine = np.dstack([fine * canvas["facing"][..., None], canvas["shape"] >= 0])
    view = sum(fine[row::_FINE, column::_FINE] for row, column in np.ndindex(_FINE, _FINE))
    view = np.asarray(view) / _FINE**2
    # Where it is clear it has the mean colour, so that its edges stay clean when it is blurred.
    sums = view.sum(axis=(0, 1)) + 1e-9
    view[..., :3] = (view[..., :3] + 1e-3 * sums[:3] / sums[3]) / (view[..., 3:] + 1e-3)
    return np.asarray(view)


def _tones(material: Material) -> tuple[Array, Array]:
    """How light its texture is from place to place, with 0 where it is cut out, and its colour."""
    if material.texture is None:
        return np.ones((1, 1)), linear_colour(material.colour)
    picture = material.texture.colour.convert("RGBA")
    small = picture.resize((min(picture.width, 256),) * 2, Image.Resampling.NEAREST)
    shares = np.asarray(small, np.float32)[::-1] / 255
    linear, solid = shares[..., :3] ** GAMMA + 1e-6, shares[..., 3] > CUTOFF
    colour = linear[solid].mean(axis=0)
    return solid * linear.sum(axis=2) / colour.sum(), colour
