"""Adds the licences of all that a repaired wheel bundles: add_licences.py WHEEL CMAKE_BUILD_FOLDER"""

import importlib.metadata
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

# Their code is compiled into the module, so no shared library shows it.
HEADER_PACKAGES = ("libboost-dev", "libcli11-dev", "libhwy-dev", "librandom123-dev", "nlohmann-json3-dev")


def output(*command: str | Path) -> str:
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def package_of(bundled: Path) -> str:
    """auditwheel has put a hash into the library's name."""
    name = re.sub(r"-[0-9a-f]{8}(?=\.so)", "", bundled.name)
    return output("dpkg-query", "--search", f"*/{name}").partition(":")[0]


def debian_licences(packages: set[str]) -> dict[str, str]:
    texts = {}
    for package in sorted(packages):
        source = output("dpkg-query", "--show", "--showformat=${source:Package} ${source:Version}", package)
        text = Path(f"/usr/share/doc/{package}/copyright").read_text()
        texts[package] = f"Built from the distribution's source package {source}, which has its source code.\n\n{text}"
        for common in re.findall(r"/usr/share/common-licenses/[\w.-]*\w", text):
            if Path(common).exists():
                texts[Path(common).name] = Path(common).read_text()
    return texts


def nanobind_licences() -> dict[str, str]:
    files = {file.name: file for file in importlib.metadata.files("nanobind") or []}
    return {"nanobind": files["LICENSE"].read_text(), "robin-map": files["robin_map.h"].read_text().partition("*/")[0]}


def cuda_toolkit(build: Path) -> Path | None:
    """CMake has asked the compiler. The place of `nvcc` does not tell: it may be a script that calls the real one."""
    for record in build.glob("CMakeFiles/*/CMakeCUDACompiler.cmake"):
        if found := re.search(r'CMAKE_CUDA_COMPILER_TOOLKIT_ROOT "(.+)"', record.read_text()):
            return Path(found[1])
        raise SystemExit(f"{record} does not say where the CUDA Toolkit is, whose licence the wheel needs")
    return None


def cuda_licences(build: Path) -> dict[str, str]:
    toolkit = cuda_toolkit(build)
    if toolkit is None:
        return {}
    # NVIDIA's installer, its Python packages and Debian each keep it elsewhere. It covers Thrust and CUB too.
    places = [
        toolkit / "EULA.txt",
        *toolkit.glob("*/nvidia_cuda_runtime*/licenses/*"),
        *Path("/usr/share/doc").glob("cuda-cudart-dev-*/copyright"),
        Path("/usr/share/doc/nvidia-cuda-dev/copyright"),
    ]
    found = next((place for place in places if place.is_file()), None)
    if found is None:
        raise SystemExit(f"the wheel bundles the CUDA runtime, and {toolkit} has no EULA.txt to go with it")
    return {"cuda-toolkit": found.read_text(errors="replace")}


def main() -> None:
    wheel, build = map(Path, sys.argv[1:])
    if shutil.which("dpkg-query") is None:
        raise SystemExit("the licences are taken from Debian's packages; build the wheel on Debian or Ubuntu")
    with tempfile.TemporaryDirectory() as scratch:
        output(sys.executable, "-m", "wheel", "unpack", "--dest", scratch, wheel)
        (root,) = Path(scratch).iterdir()
        packages = {package_of(library) for library in root.glob("ninefold.libs/*")}
        folder = next(root.glob("*.dist-info")) / "licenses/bundled"
        folder.mkdir(parents=True)
        texts = debian_licences(packages.union(HEADER_PACKAGES)) | nanobind_licences() | cuda_licences(build)
        for name, text in texts.items():
            (folder / f"{name}.txt").write_text(text)
        output(sys.executable, "-m", "wheel", "pack", "--dest-dir", wheel.parent, root)


if __name__ == "__main__":
    main()
