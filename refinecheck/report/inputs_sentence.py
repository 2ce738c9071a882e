"""The files that a report is about, and how they were read."""

from refinecheck.auditing.result import AuditResult
from refinecheck.auditing.runs.run_result import RunListResult
from refinecheck.model.input_files import InputFiles
from refinecheck.model.numbers import to_json
from refinecheck.model.options import Options
from refinecheck.text import listed, shell_word


def inputs_sentences(result: AuditResult | RunListResult) -> list[str]:
    """A report is handed on, so it names each file without the folders above it."""
    names = dict.fromkeys(file.path.name for file in result.files_read if file)
    given = reading_flags(result.files_read)
    if (tolerance := result.evidence.options.tolerance) != Options().tolerance:
        given.append(f"--tolerance {to_json(tolerance)}")
    sentences = []
    if names:
        sentences.append(f"Read from {listed(names)}{f', with {listed(given)}' if given else ''}.")
    applied = (one.place.file for one in result.evidence.assumed if one.kind == "downtime")
    if downtime := next(applied, None):
        sentences.append(f"The downtime is from {downtime}.")
    return sentences


def reading_flags(files: InputFiles) -> list[str]:
    """As they are typed."""
    flags = []
    for reading in (file.reading for file in files if file):
        if reading.shop:
            flags.append(f"--profile {shell_word(reading.shop.file.name)}")
        flags += (f"--ignore {shell_word(name)}" for name in reading.ignore)
        flags += [f"--encoding {shell_word(reading.encoding)}"] if reading.encoding else []
        flags += ["--strict"] * reading.strict
    return list(dict.fromkeys(flags))
