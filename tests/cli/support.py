"""The two-presses plant as command-line arguments, and a way to run a whole process."""

import json
import os
import subprocess
import sys

from tests.support import TWO_PRESSES, document

FILES = (TWO_PRESSES / "instance.json", TWO_PRESSES / "envelope.json")
DOWN_6, DOWN_14 = (("--downtime", TWO_PRESSES / f"down-{hours}h.csv") for hours in (6, 14))


def written(folder, instance=None, envelope=None, rename=None):
    paths = folder / "instance.json", folder / "envelope.json"
    for path, changes in zip(paths, (instance, envelope), strict=True):
        text = json.dumps(document(path.stem, **changes or {}))
        for old, new in (rename or {}).items():
            text = text.replace(json.dumps(old), json.dumps(new))
        path.write_text(text)
    return paths


def in_a_process(*arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE, **environment):
    command = [sys.executable, "-m", "refinecheck", *map(str, arguments)]
    return subprocess.run(
        command, env=os.environ | environment, stdout=stdout, stderr=stderr, check=False
    )
