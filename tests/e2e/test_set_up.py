"""Where there is no apt, the scripts name what to install."""

import shutil
import subprocess


def test_without_apt_the_missing_tools_and_libraries_are_named(root, tmp_path):
    for program in ("bash", "dirname", "sed", "grep", "cc", "pkgconf"):
        (tmp_path / program).symlink_to(shutil.which(program))
    done = subprocess.run([root / "scripts" / "run"], capture_output=True, text=True,
                          env={"PATH": str(tmp_path), "PKG_CONFIG_LIBDIR": str(tmp_path)})
    assert done.returncode == 2
    assert ": meson ninja python3 " in done.stderr and "'pkgconfig(libosip2)'" in done.stderr
