"""Evaluates a RHEIA case once: run_case.py case_description.py INPUTS.json OUTPUTS.json"""

import json
import runpy
import sys
from pathlib import Path


def main(description: Path, inputs: Path, outputs: Path) -> None:
    sys.path.insert(0, str(description.parent))
    case = runpy.run_path(str(description))
    parameters = case["set_params"]() if "set_params" in case else []
    result = case["evaluate"]((0, json.loads(inputs.read_text())), parameters)
    values = result if hasattr(result, "__len__") else [result]
    outputs.write_text(json.dumps([float(value) for value in values]))


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
