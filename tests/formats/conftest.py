import shutil
from pathlib import Path

import pytest


@pytest.fixture
def samples(tmp_path):
    """A copy of the invented files of format 1. A release wrote them: never write them again."""
    return Path(shutil.copytree(Path(__file__).with_name("format_1"), tmp_path / "samples"))
