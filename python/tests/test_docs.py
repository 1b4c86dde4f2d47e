"""Each Python sample in the README and the docs runs by itself."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SAMPLES = {
    f"{page.name}:{index}": code
    for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
    for index, code in enumerate(re.findall(r"(?ms)^```python\n(.*?)^```", page.read_text("utf-8")))
}
assert SAMPLES


@pytest.mark.parametrize("name", SAMPLES)
def test_sample_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(compile(SAMPLES[name], name, "exec"), {"__name__": "__main__"})
