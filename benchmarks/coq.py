"""How long Coq takes to prove a verdict, beside the Python kernel, as whole processes.

Run as `python -m benchmarks.coq [demo] [planted] [downtime] [optimoldiq]`; by default, all.
"""

import random
import shutil
import sys
import tempfile
from pathlib import Path

import refinecheck
from benchmarks import SHARED, process

PLANTED = SHARED / "planted/instance.json", SHARED / "planted/envelope.json"
SHOP = (
    SHARED / "public/optimoldiq/instance.json",
    SHARED / "public/optimoldiq/history-envelope.json",
)


def write_downtime(path: Path) -> None:
    """One to eight hours lost on every machine on every day."""
    rng, instance = random.Random(0), refinecheck.load_instance(PLANTED[0])
    rows = (
        f"{m.machine},{day},{rng.randint(1, 8)}" for m in instance.machines for day in instance.days
    )
    path.write_text("\n".join(["machine,day,hours", *rows]))


def main(names: list[str]) -> None:
    if not PLANTED[0].exists() or not shutil.which("coqc"):
        print("Skipped: it needs Coq, and the sample plants in ../shared.")
        return
    with tempfile.TemporaryDirectory() as scratch:
        write_downtime(down := Path(scratch, "down.csv"))
        commands = {
            "demo": ("demo",),  # next to nothing but the library's own build
            "planted": ("audit", *PLANTED),
            "downtime": ("audit", *PLANTED, "--pool", "--downtime", down),
            "optimoldiq": ("audit", *SHOP),
        }
        for name in names or commands:
            bundle = Path(scratch, name)
            process.run("refinecheck", *commands[name], "--out", bundle)
            kernel = process.run("refinecheck", "verify", bundle)
            coq = process.run("refinecheck", "verify", bundle, "--coq")
            if kernel.code or coq.code:
                raise SystemExit(f"{name}: verify exited with {coq.code}: {coq.message}")
            target = "; target: 120 s" if name == "planted" else ""
            print(
                f"{name:11} verify --coq {coq.seconds:5.1f} s ({coq.cpu_seconds:.1f} s of CPU,"
                f" {coq.megabytes:.0f} MB); the Python kernel {kernel.seconds:.1f} s{target}"
            )


if __name__ == "__main__":
    main(sys.argv[1:])
