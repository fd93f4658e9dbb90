"""Builds the compiled searches of the planner `auto`: one module per folder of native/."""

from pathlib import Path

from pybind11.setup_helpers import ParallelCompile, Pybind11Extension
from setuptools import setup

ParallelCompile().install()
setup(
    ext_modules=[
        Pybind11Extension(
            f"_mrp_{folder.name}",
            sorted(path.as_posix() for path in folder.glob("*.cpp")),
            depends=sorted(path.as_posix() for path in folder.glob("*.hpp")),
            cxx_std=17,
            optional=True,  # without a compiler, auto plans with greedy and the solvers alone
        )
        for folder in sorted({source.parent for source in Path("native").glob("*/*.cpp")})
    ]
)
