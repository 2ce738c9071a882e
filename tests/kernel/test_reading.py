"""What the kernel reads, and what it stands on."""

import ast
import subprocess
import sys
from fractions import Fraction

import pytest

from refinecheck.kernel import bundle
from refinecheck.kernel.basics import Refused, Unreadable, number, times
from refinecheck.kernel.verify import verify
from tests.forging import honest, written
from tests.support import ROOT


@pytest.fixture
def folder(tmp_path):
    return written(honest("farkas"), tmp_path / "bundle")


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("28.8", Fraction(144, 5)),
        ("25/6", Fraction(25, 6)),
        ("-1e-9", Fraction(-1, 10**9)),
        ("4/2", 2),
        ("-0.25E+1", Fraction(-5, 2)),
        ("1.5e3", 1500),
        ("1e-399", Fraction(1, 10**399)),
    ],
)
def test_numbers_are_exact(text, value):
    assert (number(text), type(number(text))) == (value, type(value))


@pytest.mark.parametrize(
    "value", ["1/0", "1e400", "1e999999999", "9" * 4001, "", "0x10", "٣", True, None, 1.5]
)
def test_what_is_not_a_number_within_the_limits_is_unreadable(value):
    with pytest.raises(Unreadable):
        number(value)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("summary.json", b'{"verdict": "invalid", "verdict": "executable"}'),
        ("instance.json", b'{"horizon": NaN}'),
        ("trace.jsonl", b"{"),
        ("manifest.json", b"[]"),
        ("manifest.json", b'{"format": "refinecheck-bundle/3"}'),
    ],
)
def test_a_file_that_cannot_be_read_is_named(name, content):
    with pytest.raises(Unreadable, match=name):
        verify(honest("farkas") | {name: content})


def test_a_folder_is_read_whole_and_other_files_are_passed_over(folder):
    (folder / "notes.txt").write_text("released on Monday")
    assert bundle.read_folder(folder) == honest("farkas")


@pytest.mark.parametrize("name", ["summary.json", "certificates/day-1.json", "certificates"])
def test_no_link_leads_out_of_the_bundle(folder, name):
    (folder / name).rename(folder.parent / "outside")
    (folder / name).symlink_to(folder.parent / "outside")
    with pytest.raises(Unreadable, match="inside the bundle"):
        bundle.read_folder(folder)


def test_certificates_are_read_in_the_order_of_their_names(folder):
    names = [f"certificates/extra-{n * 7 % 20:02}.json" for n in range(20)]
    for name in names:
        (folder / name).touch()
    assert list(bundle.read_folder(folder))[-20:] == sorted(names)


def test_a_product_is_an_int_where_it_is_whole():
    assert [type(times(Fraction(1, 2), n)) for n in (3, 4)] == [Fraction, int]


def test_a_missing_file_is_named(folder):
    (folder / "trace.jsonl").unlink()
    with pytest.raises(Unreadable, match=r"trace\.jsonl is missing"):
        bundle.read_folder(folder)


def test_a_file_that_may_not_be_read_is_unreadable(folder, monkeypatch):
    def forbidden(path, _):
        raise PermissionError(f"{path.name} is private")

    monkeypatch.setattr(type(folder), "open", forbidden)
    with pytest.raises(Unreadable, match="is private"):
        bundle.read_folder(folder)


def test_files_without_a_manifest_are_no_bundle():
    with pytest.raises(Unreadable, match="manifest"):
        verify({})


def test_nesting_that_can_just_be_parsed_is_no_crash():
    """A value is quoted in a message from deeper in the stack than it was parsed."""
    files = honest("farkas")
    for depth in range(sys.getrecursionlimit(), 0, -1):
        nested = b"[" * depth + b"]" * depth
        content = files["certificates/day-1.json"].replace(b'"farkas"', nested)
        with pytest.raises((Refused, Unreadable)) as raised:
            verify(files | {"certificates/day-1.json": content})
        if "unknown rule" in str(raised.value):
            break


def test_the_kernel_imports_the_standard_library_and_itself_alone():
    for path in (ROOT / "refinecheck" / "kernel").glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                assert {alias.name for alias in node.names} <= sys.stdlib_module_names
            elif isinstance(node, ast.ImportFrom):
                assert node.level == 1 or node.module.split(".")[0] in sys.stdlib_module_names


def test_a_bundle_verifies_with_no_package_installed(folder):
    code = f"import refinecheck; print(refinecheck.verify({str(folder)!r}).verdict)"
    ran = subprocess.run(
        [sys.executable, "-S", "-c", code], cwd=ROOT, capture_output=True, text=True, check=False
    )
    assert ran.stdout == "infeasible\n"


def test_a_manifest_without_hashes_is_refused():
    files = honest("farkas") | {"manifest.json": b'{"format": "refinecheck-bundle/1"}'}
    with pytest.raises(Refused, match="no hashes"):
        verify(files)
