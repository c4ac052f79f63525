"""Binder's last step, run with a stand-in for Python, so that nothing is installed."""

import os
import subprocess

import pytest

from scfdma_kit.course.launching import CONFIG

from ..notebooks.kernels import ROOT


@pytest.mark.skipif(os.name == "nt", reason="Binder runs on Linux")
def test_post_build_puts_our_settings_where_jupyter_looks(tmp_path):
    python = tmp_path / "python"
    python.write_text('#!/bin/sh\ncase "$*" in *sys.prefix*) dirname "$0" ;; esac\n')
    python.chmod(0o755)
    variables = os.environ | {"PATH": f"{tmp_path}{os.pathsep}{os.environ['PATH']}"}
    subprocess.run(["bash", "binder/postBuild"], cwd=ROOT, env=variables, check=True)
    for home, name in [
        (ROOT / "binder", "jupyter_lab_config.json"),
        (CONFIG, "labconfig/default_setting_overrides.json"),
    ]:
        assert (tmp_path / "etc/jupyter" / name).read_bytes() == (home / name).read_bytes()
