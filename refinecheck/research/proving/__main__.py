"""Rewrites the obligations' files: `python -m refinecheck.research.proving proofs`."""

import argparse
from pathlib import Path

from refinecheck.files.writing.atomic import write_file
from refinecheck.research.proving.theorems import files


def write(folder: Path) -> None:
    """Write every obligation, and remove from the theorems' folders those that no longer exist."""
    texts = {folder / path: text for path, text in files().items()}
    for path, text in texts.items():
        write_file(path, text)
    for theorem_folder in {path.parent for path in texts}:
        for stale in set(theorem_folder.glob("*.smt2")) - set(texts):
            stale.unlink()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Write each obligation as an SMT-LIB file.")
    parser.add_argument("folder", type=Path)
    write(parser.parse_args().folder)
