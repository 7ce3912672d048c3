"""Measures one specialist method through the command line, or redraws its page's picture from its example."""

import argparse
import importlib
import pkgutil
import tempfile
from pathlib import Path

import studies
from workbench import Workbench


def main() -> None:
    names = sorted(module.name.replace("_", "-") for module in pkgutil.iter_modules(studies.__path__))
    parser = argparse.ArgumentParser(prog="scripts/benchmark study", description=__doc__)
    parser.add_argument("method", choices=names)
    parser.add_argument("parts", nargs="*", help="some of the study's parts; default: all that measure")
    parser.add_argument("--data", type=Path, help="the folder of data sets, for the parts that use real data")
    arguments = parser.parse_args()
    parts = importlib.import_module("studies." + arguments.method.replace("-", "_")).PARTS
    wanted = arguments.parts or [name for name in parts if name != "draw"]
    if not wanted:
        parser.error(f"{arguments.method} has only the part 'draw'; `scripts/benchmark papers` measures it")
    for name in wanted:
        if name not in parts:
            parser.error(f"{arguments.method} has no part '{name}'; choose from {', '.join(parts)}")
        with tempfile.TemporaryDirectory() as scratch:
            parts[name](Workbench(Path(scratch), arguments.data))


if __name__ == "__main__":
    main()
