import re
from pathlib import Path

ROOT = Path(__file__).parent.parent


def test_the_readmes_example_runs(data, capsys):
    (example,) = re.findall(
        r"```python\n(.*?)```", (ROOT / "README.md").read_text(encoding="utf-8"), re.DOTALL
    )

    exec(example.replace('"town.osm.pbf"', repr(str(data / "maps" / "newport-wales.osm.pbf"))), {})

    assert re.fullmatch(r".0, 2, 3, 1. [\d.]+ True\n", capsys.readouterr().out)


def test_every_link_between_pages_leads_somewhere():
    links = [
        page.parent / target
        for page in (ROOT / "README.md", *(ROOT / "docs").rglob("*.md"))
        for target in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text(encoding="utf-8"))
    ]

    assert links
    assert [link for link in links if not link.exists()] == []
