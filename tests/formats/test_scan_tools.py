"""The files of TreeQSM, ITSMe and rTwig."""

import numpy as np
import pandas as pd
import pytest
from scipy.io import loadmat

from tests.formats.samples import made_of, stand, volume_m3


def test_a_mat_holds_the_cylinders_the_branches_and_the_tree(tmp_path):
    run = made_of((-1, (0, 0, 1), 0.3, 0), (0, (0, 0, 4), 0.2, 0), (0, (0, 2, 3), 0.1, 0))
    qsm = loadmat(run.export(tmp_path / "x.mat"), simplify_cells=True)["QSM"]
    assert " ".join(qsm) == "cylinder branch treedata rundata pmdistance triangulation"
    assert qsm["cylinder"]["start"].tolist() == [[2, 3, 0], [2, 3, 1], [2, 3, 1]]
    assert qsm["cylinder"]["parent"].tolist() == [0, 1, 1]
    limb = {name: values[1] for name, values in qsm["branch"].items()}
    sizes = {"diameter": 0.1, "length": 8**0.5, "area": 0.1 * np.pi * 8**0.5, "volume": 22.2144}
    place = {"order": 1, "parent": 1, "angle": 45, "height": 1, "azimuth": 90, "zenith": 45}
    assert limb == pytest.approx(sizes | place, rel=1e-5)
    tree = qsm["treedata"]
    assert [tree["TreeHeight"], tree["DBHqsm"]] == pytest.approx([4, 0.2])
    assert tree["TotalVolume"] == pytest.approx(1000 * volume_m3(run.segments))


def test_rtwigs_table_is_treeqsms_under_its_own_names(tmp_path):
    plain = pd.read_csv(stand().export(tmp_path / "x.qsm.csv", tree=1))
    rtwig = pd.read_csv(stand().export(tmp_path / "x.rtwig.csv", tree=1, centre=True))
    assert list(rtwig)[2:8] == ["start.x", "start.y", "start.z", "axis.x", "axis.y", "axis.z"]
    plain[["start_x", "start_y"]] -= [4, 2]
    np.testing.assert_allclose(rtwig, plain, atol=1e-5)
