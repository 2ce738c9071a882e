"""The readers' complaints, with the page's remedies in place of a terminal's."""

import os
import re
from pathlib import Path
from typing import Any

from refinecheck.app.uploads import FOLDER_NAME
from refinecheck.errors import Problem
from refinecheck.files.reading.frames import IN_MEMORY

_NAME = r"""(?:"[^"]*"|[\w/:+-]+(?:\.[\w/:+-]+)*)"""
_REMEDIES = {
    rf"leave out the one that is not, as with --ignore {_NAME}": (
        "say what the sheet holds, choose one, and leave out the other"
    ),
    rf"add --ignore {_NAME}": "leave it out",
    r"add \(h\) or \(min\) to its heading": "choose its unit",
    r"head its columns as the template does": "say what it holds",
    r"head it as the template does, with its unit": "say what it is",
    r"has no header row: it needs the columns": "has none of its columns chosen: it needs",
    r"add a sheet 'settings' with a row for (start_date|horizon)": "give it under Options",
    r"run: refinecheck template example.xlsx --runs": "download the example on the first page.",
    r"give its file after this one, or use refinecheck plan": "or add its file.",
    r"Give the file with the machines and the orders first, and this one after it": (
        "Add the file with the machines and the orders."
    ),
    r"give the whole folder": "add the other files.",
    r"give it to --downtime": "choose its file under Options as the file of breakdowns",
    r"state it in a profile \(refinecheck map\)": "confirm it under How it was read",
}


def without_a_terminal(message: str) -> str:
    for advice, instead in _REMEDIES.items():
        message = re.sub(advice, instead, message)
    return message


def problem_for_the_page(problem: Problem, job_folder: Path) -> dict[str, Any]:
    """It names no folder of ours. Only the page's breakdowns are read from memory."""
    if problem.file == IN_MEMORY:
        where = f"Breakdown {problem.row - 1}" if problem.row else "Breakdowns"  # row 1 is headings
        message = re.sub(r" \(cell \w+\)$", "", problem.message)
        return {"text": str(Problem(message, where, column=problem.column, value=problem.value))}
    file = problem.file and Path(problem.file).name
    message = problem.message.replace(f"{job_folder.resolve() / FOLDER_NAME}{os.sep}", "")
    text = str(problem._replace(file=file, message=without_a_terminal(message)))
    return {"text": text, "file": file, "sheet": problem.table}
