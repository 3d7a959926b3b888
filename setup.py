"""What pyproject.toml cannot say: docs/ is installed too, as the manual that Help opens."""

from setuptools import find_packages, setup

setup(
    packages=[*find_packages(include=["solvers*", "planner_gui*"]), "planner_gui.docs"],
    package_dir={"planner_gui.docs": "docs"},
)
