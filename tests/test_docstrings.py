"""Every public function and class says what each of its parameters is."""

import dataclasses
import inspect
import re

import pytest
from pydantic import BaseModel

import refinecheck

# Hooks of pydantic, and the readers' shortcut past it.
NOT_FOR_USERS = ("_", "model_", "from_checked")


def parameters(thing):
    """What a user may pass. A result that is a plain class is only ever built by refinecheck."""
    if not inspect.isclass(thing):
        return [name for name in inspect.signature(thing).parameters if name != "self"]
    if issubclass(thing, BaseModel):
        return list(thing.model_fields)
    if dataclasses.is_dataclass(thing):
        return [field.name for field in dataclasses.fields(thing)]
    if issubclass(thing, Exception) and "__init__" in vars(thing):
        return parameters(thing.__init__)
    return getattr(thing, "_fields", ())


def public_things():
    for name in refinecheck.__all__:
        thing = getattr(refinecheck, name)
        yield pytest.param(thing, id=name)
        for method, member in inspect.getmembers(thing) if inspect.isclass(thing) else ():
            is_method = inspect.isfunction(member) or inspect.ismethod(member)
            is_ours = is_method and member.__module__.startswith("refinecheck.")
            if is_ours and not method.startswith(NOT_FOR_USERS):
                yield pytest.param(member, id=f"{name}.{method}")


@pytest.mark.parametrize("thing", list(public_things()))
def test_each_parameter_is_documented(thing):
    text = thing.__doc__
    assert text
    named = {*re.findall(r"^ +(\w+):", text, re.MULTILINE), *re.findall(r"`(\w+)`", text)}
    assert set(parameters(thing)) - named == set()
