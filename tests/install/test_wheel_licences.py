"""The wheel's metadata names the licence of all that it holds."""

import runpy
from importlib.metadata import PathDistribution
from pathlib import Path

import pytest
from packaging.licenses import canonicalize_license_expression

SCRIPT = runpy.run_path(Path(__file__).resolve().parents[2] / "tools/wheel/licences.py")


@pytest.fixture
def info(tmp_path):
    (tmp_path / "METADATA").write_text(
        "Metadata-Version: 2.4\nLicense-Expression: MIT\nLicense-File: LICENSE\n\nText"
    )
    (tmp_path / "licenses/third-party").mkdir(parents=True)
    (tmp_path / "licenses/third-party/libudev1.txt").touch()
    return tmp_path


def test_each_licence_is_named_once(info):
    SCRIPT["declare"](info, ["systemd", "hnswlib", "onetbb", "expat"])
    fields = PathDistribution(info).metadata
    assert fields["License-Expression"] == "MIT AND Apache-2.0 AND LGPL-2.1-or-later"
    assert sorted(fields.get_all("License-File")) == ["LICENSE", "third-party/libudev1.txt"]


def test_all_names_are_those_of_spdx():
    names = list(SCRIPT["LICENCES"].values())
    assert [canonicalize_license_expression(name) for name in names] == names


def test_a_library_of_unknown_licence_stops_the_build(info):
    with pytest.raises(SystemExit, match="libxml2"):
        SCRIPT["declare"](info, ["expat", "libxml2"])
