"""The README shows real output, and its links lead somewhere."""

import re


def test_the_example_is_what_the_program_prints(sipverdict, root):
    command, *shown = re.search(r"```console\n(.*?)\n```", (root / "README.md").read_text(),
                                re.DOTALL)[1].splitlines()
    printed = iter(sipverdict.run(*command.split()[2:], cwd=root).stdout.splitlines())
    assert [line for line in shown if line.strip() != "..." and line not in printed] == []


def test_every_link_in_the_manual_names_a_file(root):
    for page in [root / "README.md", *root.glob("docs/*.md")]:
        for target in re.findall(r"\]\(([^):#]+)(?:#[^)]*)?\)", page.read_text()):
            assert (page.parent / target).exists(), f"{page.name}: {target}"
