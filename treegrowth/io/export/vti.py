"""The voxels as VTK image data, for ParaView."""

import base64
import zlib
from pathlib import Path
from xml.etree import ElementTree

import numpy as np

from treegrowth.core.compiling import Array
from treegrowth.results.voxels import Voxels

_VTK_TYPES = {"f4": "Float32", "u1": "UInt8"}


def write_vti(voxels: Voxels, path: Path) -> None:
    """Write a cell for each voxel, z up."""
    extent = " ".join(f"0 {count}" for count in reversed(voxels.light.shape))
    root = ElementTree.Element(
        "VTKFile",
        type="ImageData",
        version="1.0",
        byte_order="LittleEndian",
        header_type="UInt64",
        compressor="vtkZLibDataCompressor",
    )
    spacing = " ".join(map(str, voxels.edges_m))
    image = ElementTree.SubElement(
        root, "ImageData", WholeExtent=extent, Origin="0 0 0", Spacing=spacing
    )
    piece = ElementTree.SubElement(image, "Piece", Extent=extent)
    cells = ElementTree.SubElement(piece, "CellData", Scalars="light")
    for name, values, code in (
        ("light", voxels.light, "f4"),
        ("leaf_area_m2", voxels.leaf_area_m2, "f4"),
        ("leaf_area_density_m2_m3", voxels.leaf_area_m2 / np.prod(voxels.edges_m), "f4"),
        ("solid", voxels.solid, "u1"),
        *([] if voxels.wind_m_s is None else [("wind_m_s", voxels.wind_m_s, "f4")]),
    ):
        array = ElementTree.SubElement(
            cells, "DataArray", type=_VTK_TYPES[code], Name=name, format="binary"
        )
        array.text = _encoded(values.astype(f"<{code}"))
    ElementTree.ElementTree(root).write(path, encoding="utf-8", xml_declaration=True)


def _encoded(values: Array) -> str:
    """A compressed block a layer, after their count, their size, and each one's packed size."""
    blocks = [zlib.compress(layer.tobytes(), 3) for layer in values]
    sizes = np.array([len(blocks), values[0].nbytes, 0, *map(len, blocks)], "<u8")
    return (base64.b64encode(sizes.tobytes()) + base64.b64encode(b"".join(blocks))).decode()
