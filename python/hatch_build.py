"""Puts Copse's jar into the wheel: the one that COPSE_JAR names, or else one built from this checkout."""

import os
import shutil
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class JarHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        jar = os.environ.get("COPSE_JAR") or build_jar(Path(self.root).parent)
        build_data["force_include"][str(Path(jar).resolve())] = "copse_spark/copse.jar"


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
