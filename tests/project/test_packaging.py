import ast
import os
import re
import shutil
import subprocess
import sys
import tomllib
import zipfile
from importlib.util import resolve_name

import pytest
import yaml

import scfdma_kit as sk
from scfdma_kit.course.commands import main

from ..notebooks.kernels import ROOT

PACKAGE = ROOT / "scfdma_kit"
LAYERS = ["model", "solvers", "experiments", "files", "display", "exercises", "course"]


def test_the_environment_lists_what_pyproject_lists():
    text = (ROOT / "environment.yml").read_text(encoding="utf-8")
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    for_conda = [line.replace("matplotlib", "matplotlib-base") for line in project["dependencies"]]
    assert yaml.safe_load(text)["dependencies"] == ["python=3.12", "pip", *for_conda]
    assert (ROOT / "binder/environment.yml").read_text(encoding="utf-8") == text


def test_each_library_whose_insides_we_touch_has_an_upper_bound():
    touched = """anywidget cvxpy highspy ipykernel ipywidgets joblib jupyter-server-mathjax
        jupyterlab jupyterlab_widgets matplotlib nbclient nbconvert nbgrader scipy"""
    text = (ROOT / "pyproject.toml").read_text(encoding="utf-8")
    assert set(re.findall(r'"([\w-]+)>=[^"]*,<\d', text)) >= set(touched.split())


@pytest.mark.skipif(os.name == "nt", reason="repo2docker does not support Windows")
def test_repo2docker_picks_up_the_environment_and_post_build(tmp_path):
    shutil.copytree(ROOT / "binder", tmp_path / "binder")
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    options = ["--no-build", "--user-id", "1000", "--user-name", "jovyan", str(tmp_path)]
    recipe = subprocess.check_output([sys.executable, "-m", "repo2docker", *options], text=True)
    assert re.search(r'env update .*"binder/environment.yml"', recipe)
    assert "RUN ./binder/postBuild" in recipe
    assert re.search(r"py-(2d)?3(\.|-2e)12", recipe)  # a file name, which may be escaped


def files_in(folder):
    found = [path.relative_to(folder) for path in folder.rglob("*") if path.is_file()]
    return {path for path in found if not {"__pycache__", ".ipynb_checkpoints"} & set(path.parts)}


def test_the_wheel_carries_the_course_and_every_file_of_the_package(wheel, tmp_path):
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path)
    assert files_in(tmp_path / "scfdma_kit") >= files_in(ROOT / "scfdma_kit")
    # Run from there, the unpacked wheel comes before the checkout.
    copy = [sys.executable, "-m", "scfdma_kit.course", "copy", "my course"]
    subprocess.run(copy, cwd=tmp_path, check=True)
    assert files_in(tmp_path / "my course") == files_in(ROOT / "notebooks")


def test_the_wheel_the_package_and_the_command_give_one_version(wheel, capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["--version"])
    assert capsys.readouterr().out == f"scfdma-kit {sk.__version__}\n"
    assert f"-{sk.__version__}-" in wheel.name


def imports_of(path):
    """The dotted name of all that a file imports from the package, less `scfdma_kit.`."""
    package = ".".join(path.relative_to(ROOT).parts[:-1])
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            names = [f"{module}.{alias.name}" for alias in node.names]
        else:
            names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        yield from (name.split(".")[1:] for name in names if name.startswith("scfdma_kit."))


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_go_one_way_and_take_no_private_name_from_another_folder(layer):
    above = {"__version__", *LAYERS[: LAYERS.index(layer) + 1]}
    for path in (PACKAGE / layer).rglob("*.py"):
        folder = list(path.relative_to(PACKAGE).parts[:-1])
        for parts in imports_of(path):
            assert parts[0] in above, (path, parts)
            assert not re.match("_[^_]", parts[-1]) or parts[:-2] == folder, (path, parts)


def test_no_mechanism_knows_a_lesson():
    outside = [path for path in PACKAGE.rglob("*.py") if "lessons" not in path.parts[-2:]]
    knowing = [path for path in outside if any("lessons" in name for name in imports_of(path))]
    assert set(knowing) == {PACKAGE / "display/__init__.py", PACKAGE / "exercises/checking.py"}


def test_every_folder_is_a_layer():
    assert {path.parent.name for path in PACKAGE.glob("*/__init__.py")} == set(LAYERS)
