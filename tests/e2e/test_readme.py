"""The README shows real output, and its links lead somewhere."""

import re


def test_the_examples_are_what_the_program_prints(sipverdict, root):
    """Lines break where the terminal ends, so only the words are compared."""
    examples = re.findall(r"```console\n\$ (.*?)\n(.*?)\n```", (root / "README.md").read_text(),
                          re.DOTALL)
    assert len(examples) == 2
    for command, shown in examples:
        printed = " ".join(sipverdict.run(*command.split()[1:], cwd=root).stdout.split())
        parts = " ".join(shown.split()).split(" ... ")
        assert printed.startswith(parts[0])
        assert [part for part in parts if part not in printed] == []


def test_every_link_in_the_manual_names_a_file(root):
    for page in [root / "README.md", *root.glob("docs/*.md")]:
        for target in re.findall(r"\]\(([^):#]+)(?:#[^)]*)?\)", page.read_text()):
            assert (page.parent / target).exists(), f"{page.name}: {target}"
