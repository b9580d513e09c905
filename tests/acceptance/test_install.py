import shutil
from pathlib import Path

import pytest
from product import BUILD, ROOT, run


@pytest.fixture(scope="module")
def packages(tmp_path_factory):
    folder = tmp_path_factory.mktemp("packages")
    run(f"cpack --config {BUILD}/CPackConfig.cmake -B {folder}")
    return folder


@pytest.fixture(scope="module")
def prefix(packages):
    """The Debian package, unpacked outside the checkout."""
    run(f"dpkg --extract {next(packages.glob('ninefold_*.deb'))} {packages}/root")
    return packages / "root/usr"


def build_example(source, options):
    run(f"cmake -S {source} -B program -G Ninja {options}")
    run("cmake --build program --parallel 2")
    assert "sense" in run("program/shortest_schedule").stdout


def test_the_package_can_be_installed_and_needs_no_mpi(packages):
    package = next(packages.glob("ninefold_*.deb"))
    depends = run(f"dpkg --field {package} Depends").stdout
    assert all(library in depends for library in ("libtbb", "libsqlite3", "libyaml", "libcgraph"))
    assert "mpi" not in depends
    assert "Inst ninefold" in run(f"apt-get install --simulate --reinstall --no-install-recommends {package}").stdout
    assert "bin/ninefold\n" in run(f"tar -tf {next(packages.glob('*.tar.gz'))}").stdout


def test_the_installed_command_does_the_main_job(prefix):
    model = prefix / "share/ninefold/examples/brakes.yaml"
    run(f"{prefix}/bin/ninefold pareto {model} --effort 0.1 -o curve.json")
    run(f"{prefix}/bin/ninefold report {model} curve.json -o curve.html")
    assert "goals are met" in Path("curve.html").read_text()
    assert (prefix / "share/ninefold/schema/model.schema.json").exists()


def test_man_page_and_completion_know_the_flags(prefix):
    manual = run(f"groff -man -ww -Tascii -P-cbou {prefix}/share/man/man1/ninefold.1")
    assert "--max-replicas" in manual.stdout
    assert manual.stderr == ""
    completion = prefix / "share/bash-completion/completions/ninefold"
    run(f"shellcheck {completion}")
    script = f"source {completion}; COMP_WORDS=(ninefold fpga --pre); COMP_CWORD=2; _ninefold; echo ${{COMPREPLY[*]}}"
    assert run(f"bash -c '{script}'").stdout == "--prefetch\n"


def test_a_program_finds_the_installed_library(prefix):
    build_example(prefix / "share/ninefold/examples/program", f"-DCMAKE_PREFIX_PATH={prefix}")


def test_a_program_fetches_the_library_from_git():
    shutil.copytree(ROOT / "examples/program", "source")
    commit = run(f"git -C {ROOT} rev-parse HEAD").stdout.strip()
    build_example(
        "source",
        f"-DNINEFOLD_URL={ROOT.as_uri()} -DNINEFOLD_TAG={commit} "
        "-DNINEFOLD_CUDA=OFF -DCMAKE_UNITY_BUILD=ON -DCMAKE_EXPORT_COMPILE_COMMANDS=ON",
    )
    commands = Path("program/compile_commands.json").read_text().splitlines()
    own = [line for line in commands if '"command"' in line and "shortest_schedule" in line]
    assert own
    assert not any(flag in own[0] for flag in ("-W", "-ffp", "-O", "NINEFOLD"))
    assert not any("ninefold_tests" in line for line in commands)
