"""The shape of the source: includes point one way, and each file says its job."""

import re

# The one scanner of header lines needs only base/, and logs are cut into messages with it.
LEAVES = {"sip/scan.h"}


def includes(path):
    return re.findall(r'^#include "([^"]+/[^"]+)"', path.read_text(), re.MULTILINE)


def stages(root):
    order = re.search(r"foreach stage : \[(.*?)\]", (root / "analyzer/meson.build").read_text(),
                      re.DOTALL)
    return re.findall(r"'(\w+)'", order[1])


def sources(*folders):
    return sorted(path for folder in folders for path in folder.rglob("*.[ch]"))


def test_a_stage_includes_only_earlier_stages(root):
    order, analyzer = stages(root), root / "analyzer"
    assert {path.name for path in analyzer.iterdir() if path.is_dir()} == set(order)
    backward = [(str(path.relative_to(analyzer)), name)
                for rank, stage in enumerate(order) for path in sources(analyzer / stage)
                for name in includes(path)
                if name not in LEAVES and name.split("/")[0] not in order[:rank + 1]]
    assert backward == []


def test_a_leaf_header_needs_only_base(root):
    for leaf in LEAVES:
        assert {name.split("/")[0] for name in includes(root / "analyzer" / leaf)} == {"base"}


def test_net_knows_no_sip_and_reports_know_only_results(root):
    def used_by(stage):
        return {name.split("/")[0] for path in sources(root / "analyzer" / stage)
                for name in includes(path)}

    assert "sip" not in used_by("net")
    assert not used_by("report") & {"session", "judge", "diagnose"}


def test_each_source_file_opens_with_its_job(root):
    silent = [str(path.relative_to(root)) for path in sources(root / "analyzer", root / "cmd")
              if not path.read_text().startswith("/* ")]
    assert silent == []
