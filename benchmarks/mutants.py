"""Small faults to put into a source file's functions, one at a time."""

import ast
import copy
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from types import CodeType
from typing import Any, NamedTuple

_OPERATORS: dict[type, list[type]] = {
    ast.Lt: [ast.LtE, ast.GtE],
    ast.LtE: [ast.Lt, ast.Gt],
    ast.Gt: [ast.GtE, ast.LtE],
    ast.GtE: [ast.Gt, ast.Lt],
    ast.Eq: [ast.NotEq],
    ast.NotEq: [ast.Eq],
    ast.Is: [ast.IsNot],
    ast.IsNot: [ast.Is],
    ast.In: [ast.NotIn],
    ast.NotIn: [ast.In],
    ast.Add: [ast.Sub],
    ast.Sub: [ast.Add],
    ast.Mult: [ast.Add],
    ast.Div: [ast.Mult],
    ast.FloorDiv: [ast.Mult],
    ast.Mod: [ast.FloorDiv],
    ast.BitOr: [ast.BitAnd],
    ast.BitAnd: [ast.BitOr],
    ast.BitXor: [ast.Sub],
    ast.And: [ast.Or],
    ast.Or: [ast.And],
}
_CALLS = {"min": "max", "max": "min", "any": "all", "all": "any", "sorted": "list"}
_SENSES = {"<=": ["=", ">="], ">=": ["=", "<="], "=": ["<=", ">="]}


class Mutant(NamedTuple):
    key: str
    """The file, the function, the code and the change, but no line number."""
    path: Path
    name: str
    function: ast.FunctionDef
    node: Any
    replacement: Any

    def code(self) -> CodeType:
        changed = copy.deepcopy(self.function, {id(self.node): self.replacement})
        outer: Any = ast.parse("def outer(__class__): __class__").body[0]
        if any(getattr(node, "id", None) == "super" for node in ast.walk(self.function)):
            changed.body = outer.body + changed.body  # its code must keep the cell for its class
        outer.body = [ast.Global([changed.name]), changed]  # it may call a function of its own name
        code = compile(ast.fix_missing_locations(ast.Module([outer], [])), str(self.path), "exec")
        for name in ("outer", changed.name):
            code = next(c for c in code.co_consts if getattr(c, "co_name", None) == name)
        return code


def mutants_of(path: Path) -> Iterator[Mutant]:
    source = path.read_text(encoding="utf-8")
    seen = Counter[str]()
    for name, function in _functions(ast.parse(source).body):
        for node, parent in _nodes(function):
            for change, replacement in _changes(node, parent):
                shown = parent if isinstance(node, ast.Constant) else node
                text = " ".join((ast.get_source_segment(source, shown) or "").split())
                key = f"{path.parent.name}/{path.name} {name}: {text[:60].strip()} [{change}]"
                seen[key] += 1
                key += f" #{seen[key]}" if seen[key] > 1 else ""
                yield Mutant(key, path, name, function, node, replacement)


def _functions(body: list[ast.stmt], prefix: str = "") -> Iterator[tuple[str, ast.FunctionDef]]:
    for node in body:
        if isinstance(node, ast.FunctionDef):
            yield prefix + node.name, node
        elif isinstance(node, ast.ClassDef):
            yield from _functions(node.body, f"{prefix}{node.name}.")


def _nodes(parent: Any, shown: Any = None) -> Iterator[tuple[Any, Any]]:
    """Each node that runs, with the code around it. Messages and annotations are passed over."""
    shown = parent if hasattr(parent, "lineno") else shown
    for field, value in ast.iter_fields(parent):
        is_signature = isinstance(parent, ast.FunctionDef) and field != "body"
        is_strict = isinstance(parent, ast.keyword) and parent.arg == "strict"
        if field == "annotation" or is_signature or is_strict:
            continue
        for node in value if isinstance(value, list) else [value]:
            if isinstance(node, ast.AST) and not isinstance(node, ast.JoinedStr):
                yield node, parent if isinstance(parent, ast.comprehension) else shown
                yield from _nodes(node, shown)


def _changes(node: Any, parent: Any) -> Iterator[tuple[str, Any]]:
    yield from _operator_changes(node)
    if node is getattr(parent, "test", None) or node in getattr(parent, "ifs", ()):
        yield "never", ast.Constant(False)
        if not isinstance(parent, ast.While):
            yield "always", ast.Constant(True)
    match node:
        case ast.Constant(value=bool(value)):
            yield f"{value} to {not value}", ast.Constant(not value)
        case ast.Constant(value=int(value)):
            for other in (value + 1, value - 1):
                yield f"{value} to {other}", ast.Constant(other)
        case ast.Constant(value=str(value)):
            for sense in _SENSES.get(value, ()):
                yield f"{value} to {sense}", ast.Constant(sense)
        case ast.Name(id=name) if name in _CALLS and node is getattr(parent, "func", None):
            yield f"to {_CALLS[name]}", ast.Name(_CALLS[name], ast.Load())
        case ast.UnaryOp(op=ast.Not() | ast.USub(), operand=operand):
            yield "not negated", operand
        case ast.Expr(value=ast.Yield() | ast.YieldFrom()):
            yield "dropped", ast.Expr(ast.YieldFrom(ast.Tuple([], ast.Load())))
        case (
            ast.Expr(value=ast.Call())
            | ast.Assign(targets=[ast.Subscript()])
            | ast.AugAssign()
            | ast.Raise()
            | ast.Continue()
            | ast.Break()
        ):
            yield "dropped", ast.Pass()


def _operator_changes(node: Any) -> Iterator[tuple[str, Any]]:
    def changed(**fields: Any) -> Any:
        return type(node)(**dict(ast.iter_fields(node)) | fields)

    if isinstance(node, ast.BinOp | ast.AugAssign | ast.BoolOp):
        for new in _OPERATORS.get(type(node.op), ()):
            yield f"{type(node.op).__name__} to {new.__name__}", changed(op=new())
    if isinstance(node, ast.Compare):
        for at, old in enumerate(node.ops):
            for new in _OPERATORS[type(old)]:
                ops = [*node.ops[:at], new(), *node.ops[at + 1 :]]
                yield f"{type(old).__name__} to {new.__name__}", changed(ops=ops)
    if isinstance(node, ast.BoolOp):
        for at in range(len(node.values)):
            rest = node.values[:at] + node.values[at + 1 :]
            yield f"without part {at + 1}", changed(values=rest) if rest[1:] else rest[0]
