"""`refinecheck generate`"""

from pathlib import Path
from typing import Annotated

import typer

from refinecheck.cli.console import say
from refinecheck.text import counted


def generate(
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for instance.json.")],
    seed: Annotated[int, typer.Option(metavar="N", help="Another seed, another plant.")] = 0,
    scale: Annotated[
        int, typer.Option(metavar="K", help="Multiplies machines, products and orders.")
    ] = 1,
    load: Annotated[float, typer.Option(metavar="X", help="Multiplies order quantities.")] = 1,
    tightness: Annotated[
        float, typer.Option(metavar="X", help="Divides the length of order windows.")
    ] = 1,
    rate_spread: Annotated[
        float, typer.Option(metavar="X", help="Lets each rate differ by up to this share.")
    ] = 0,
) -> None:
    """Write a synthetic plant with the paper's published figures."""
    from refinecheck.files.writing.save import check_target, save
    from refinecheck.model.numbers import show
    from refinecheck.research import generator

    target = out / "instance.json"
    check_target(target)
    instance = generator.generate(
        seed, scale=scale, load=load, tightness=tightness, rate_spread=rate_spread
    )
    save(target, instance)
    units = show(sum(order.quantity for order in instance.orders))
    say(
        f"Wrote a synthetic plant to {target}: {counted(len(instance.machines), 'machine')}, "
        f"{counted(len(instance.orders), 'order')} for {units} units, {instance.horizon} days."
    )
