"""What pyproject.toml cannot say: resources/ and the manual in docs/ are installed inside the application."""

from setuptools import find_packages, setup

INSIDE = {"planner_gui.docs": "docs", "planner_gui.resources": "resources"}

setup(packages=[*find_packages(include=["solvers*", "planner_gui*"]), *INSIDE], package_dir=INSIDE)
