"""Puts Copse's jar into the wheel or the sdist: the one that COPSE_JAR names, an sdist's own, or one built here."""

import os
import shutil
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class JarHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        # `python -m build` makes the wheel from the sdist, far from the Java sources.
        carried = root / "copse.jar"
        jar = carried if carried.exists() else os.environ.get("COPSE_JAR") or build_jar(root.parent)
        place = "copse.jar" if self.target_name == "sdist" else "copse_spark/copse.jar"
        build_data["force_include"][str(Path(jar).resolve())] = place


def build_jar(project: Path) -> Path:
    maven = shutil.which("mvn")
    if maven is None or not (project / "pom.xml").exists():
        raise RuntimeError(
            "Building copse-spark needs the whole Copse checkout, JDK 17 and Maven. "
            "Install them, or set COPSE_JAR to a copse.jar built elsewhere."
        )
    command = [maven, "-B", "-q", "-Dquick", "-Dmaven.test.skip=true", "-pl", "spark-job", "-am", "package"]
    subprocess.run(command, cwd=project, check=True)
    return project / "spark-job" / "target" / "copse.jar"
