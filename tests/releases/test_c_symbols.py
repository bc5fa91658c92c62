"""A binary that was linked against a release asks for each function in that release's version."""

import os
import re
import subprocess
from pathlib import Path


def test_each_function_of_0_2_keeps_its_symbol():
    header = (Path(__file__).parent / "0.2/pottsbp.h").read_text()
    declared = re.findall(r"^POTTSBP_API [^(]*?(\w+)\(", header, re.MULTILINE)
    listing = ["nm", "-D", "--defined-only", "-j", os.environ["POTTSBP_C_LIBRARY"]]
    exported = subprocess.check_output(listing, text=True).replace("@@", "@").split()
    assert len(declared) == 39
    assert {f"{name}@POTTSBP_1" for name in declared} - set(exported) == set()
