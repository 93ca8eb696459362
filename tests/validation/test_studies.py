"""Every study runs here, the long ones in their short form."""
import re

import pytest
from conftest import ROOT

STUDIES = re.findall(r'^ +\{"([\w-]+)",', (ROOT / "validation/studies.cpp").read_text(), re.MULTILINE)


def test_the_list_is_the_programs(microtube):
    listed = microtube("validate", "--help").stdout.split("Studies (")[1].split("\n\n")[0]
    assert sorted(STUDIES) == sorted(re.findall(r"^[ *]+([\w-]+)", listed, re.MULTILINE))


@pytest.mark.parametrize("name", STUDIES)
def test_it_passes(microtube, name):
    study, = microtube.json("validate", name, "--short")["studies"]
    assert study["checks"]
