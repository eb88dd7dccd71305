"""MATLAB and Octave, parsed to Python's syntax tree. An operator becomes a call, such as @.* or @:."""

import ast
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Any

from lark import Lark, LarkError, Token, Transformer, v_args
from lark.lexer import Lexer

from .matlab_tokens import ENDS, MatlabStatement, statements
from .syntax import base_name, broken_call, call, targets, walk

OPENERS = {"if", "while", "for", "parfor", "switch", "try", "do", "function"}
LOOSEST_FIRST = ["||", "&&", "|", "&", "== ~= != < <= > >=", ":", "+ -"]
LEVELS = {sign: level for level, signs in enumerate(LOOSEST_FIRST) for sign in signs.split()}
JUMPS = {"break": ast.Break, "continue": ast.Continue, "return": ast.Return}


def _target(node: ast.expr) -> ast.expr:
    """Return the left side of an assignment. There, [b, a] is a tuple of outputs and not a matrix."""
    if isinstance(node, ast.Call) and base_name(node) == "@rows" and len(node.args) == 1:
        return ast.Tuple(node.args[0].args)  # type: ignore[attr-defined]
    return node


def _parameters(names: list[ast.expr]) -> ast.arguments:
    return ast.arguments([], [ast.arg(base_name(name)) for name in names], None, [], [], None, [])


def _binary(left: ast.expr, operator: Token, right: ast.expr) -> ast.expr:
    return call("@" + operator.replace("**", "^").replace("!", "~"), left, right)


def _by_precedence(parts: Sequence[Any]) -> ast.expr:
    """Return the tree of a list of operands with operators between them, split at the loosest first."""
    if len(parts) == 1:
        return parts[0]
    levels = [LEVELS.get(str(operator), len(LOOSEST_FIRST)) for operator in parts[1::2]]
    loosest = min(levels)
    cuts = [2 * index + 1 for index, level in enumerate(levels) if level == loosest]
    left, *rest = (
        _by_precedence(parts[start + 1 : stop]) for start, stop in pairwise([-1, *cuts, len(parts)])
    )
    if parts[cuts[0]] == ":":
        return call("@:", left, *rest)
    for cut, right in zip(cuts, rest, strict=True):
        left = _binary(left, parts[cut], right)
    return left


# Lark wraps a method anew each time it is looked up on `self`, so what recurs stands outside the class.
@v_args(inline=True)
class _Tree(Transformer[Token, ast.stmt]):
    """Builds the tree. Lark calls each method for the rule of that name in matlab.lark."""

    def statement(self, value: ast.expr) -> ast.stmt:
        return ast.Expr(value)

    def assignment(self, target: ast.expr, value: ast.expr) -> ast.stmt:
        return ast.Assign([_target(target)], value)

    def update(self, target: ast.expr, operator: Token, value: ast.expr) -> ast.stmt:
        return ast.Assign([target], call(f"@{operator[0]}", target, value))

    def step(self, target: ast.expr, operator: Token) -> ast.stmt:
        return self.update(target, operator, ast.Constant(1.0))

    def anonymous(self, parameters: list[ast.expr], body: ast.expr) -> ast.expr:
        return ast.Lambda(_parameters(parameters), body)

    def binary(self, left: ast.expr, operator: Token, right: ast.expr) -> ast.expr:
        return _binary(left, operator, right)

    def unary(self, operator: Token, value: ast.expr) -> ast.expr:
        return call("@unary" + operator.replace("!", "~"), value)

    def transpose(self, value: ast.expr, operator: Token) -> ast.expr:
        return call(f"@{operator}", value)

    def chain(self, *parts: Any) -> ast.expr:
        return _by_precedence(parts)

    def apply(self, function: ast.expr, arguments: list[ast.expr]) -> ast.expr:
        return ast.Call(function, arguments, [])

    def cell_part(self, cell: ast.expr, _: list[ast.expr]) -> ast.expr:
        return ast.Subscript(cell, ast.Constant(""))

    def field(self, value: ast.expr, name: Token) -> ast.expr:
        return ast.Attribute(value, str(name))

    def number(self, token: Token) -> ast.expr:
        text = re.sub("[dD]", "e", token)
        return ast.Constant(float(text[:-1]) * 1j if text[-1] in "ijIJ" else float(text))

    def string(self, token: Token) -> ast.expr:
        return ast.Constant(str(token))

    def name(self, token: Token) -> ast.expr:
        return ast.Name(str(token))

    def all(self, _: Token) -> ast.expr:
        return ast.Constant(":")

    def option(self, name: Token, value: ast.expr) -> ast.expr:
        return call(f"@{name}=", value)

    def matrix(self, rows: list[ast.expr]) -> ast.expr:
        return call("@rows", *rows)

    def cell(self, rows: list[ast.expr]) -> ast.expr:
        return call("@{}", *rows)

    def row(self, *entries: ast.expr) -> ast.expr:
        return call("@row", *entries)

    def arguments(self, *parts: ast.expr) -> list[ast.expr]:
        return list(parts)

    rows = arguments


class _TokenFeed(Lexer):
    """Hands the parser tokens that are already cut."""

    def __init__(self, _: Any) -> None:
        pass

    def lex(self, tokens: Any) -> Any:  # type: ignore[override]
        return iter(tokens)


@cache
def _parser() -> Lark:
    grammar = Path(__file__).with_name("matlab.lark").read_text("utf-8")
    return Lark(grammar, parser="lalr", lexer=_TokenFeed, transformer=_Tree(), maybe_placeholders=False)


def _parse_statement(statement: MatlabStatement) -> Any:
    """Return the tree of a statement that is no block, or of what follows a block's keyword."""
    tokens = statement.tokens
    if statement.keyword == "command":
        name, *words = map(str, tokens)
        return ast.Global(words) if name == "global" else ast.Expr(call(name, *map(ast.Constant, words)))
    # The header of a loop may stand in brackets: for (k = 1:3).
    if "for" in statement.keyword and tokens[:1] == ["("]:
        tokens = tokens[1:-1]
    try:
        return _parser().parse(tokens)
    except LarkError:
        return ast.Expr(broken_call(statement.text))


def _condition(statement: MatlabStatement) -> ast.expr:
    parsed = _parse_statement(statement)
    return parsed.value if isinstance(parsed, ast.Expr) else broken_call(statement.text)


def _function(header: Any) -> ast.FunctionDef:
    """Return a function with an empty body. Its outputs stand where Python has the return type."""
    signature, outputs = header.value, ast.Tuple(targets(header))
    return ast.FunctionDef(base_name(signature), _parameters(getattr(signature, "args", [])), [], [], outputs)


@dataclass
class _Block:
    """An open block. Statements go to `body`, which moves on at each else or case.

    A switch is a chain of ifs, each of which compares the `subject` with one case.
    """

    node: Any
    body: list[ast.stmt] = field(default_factory=list)
    subject: ast.expr | None = None


def _open_block(statement: MatlabStatement) -> _Block:
    """Return the empty block that a statement such as `if x` or `for k = 1:3` opens."""
    node: Any
    match statement.keyword:
        case "if":
            node = ast.If(_condition(statement), [], [])
        case "switch":
            node = ast.If(ast.Constant(0.0), [], [])
            return _Block(node, node.body, _condition(statement))
        case "while":
            node = ast.While(_condition(statement), [], [])
        case "do":
            node = ast.While(ast.Constant(1.0), [], [])
        case "try":
            node = ast.Try([], [], [], [])
        case "function":
            node = _function(_parse_statement(statement))
        case _:
            header = _parse_statement(statement)
            counter, *_ = targets(header) or [ast.Name("~")]
            node = ast.For(counter, header.value if targets(header) else broken_call(statement.text), [], [])
    return _Block(node, node.body)


def _continue_block(block: _Block, statement: MatlabStatement) -> bool:
    """Start a block's next else, case or catch. Return False if it does not belong to this block."""
    keyword = statement.keyword
    if keyword == "catch" and isinstance(block.node, ast.Try):
        block.node.handlers.append(ast.ExceptHandler(None, None, []))
        block.body = block.node.handlers[-1].body
    elif keyword == "catch" or not isinstance(block.node, ast.If):
        return False
    elif keyword in ("else", "otherwise"):
        block.body = block.node.orelse
    else:
        test = call("@case", block.subject, _condition(statement)) if block.subject else _condition(statement)
        branch = ast.If(test, [], [], lineno=statement.line)
        block.node.orelse.append(branch)
        block.node, block.body = branch, branch.body
    return True


def _close_block(blocks: list[_Block], line: int) -> None:
    """Close the innermost block. The first is the script itself, which a stray `end` leaves open."""
    if len(blocks) == 1:
        return
    block = blocks.pop()
    if isinstance(block.node, ast.FunctionDef) and isinstance(blocks[-1].node, ast.FunctionDef):
        # A nested function shares its variables with the one around it.
        shared = [base_name(target) for part in walk(block.body) for target in targets(part)]
        block.body.append(ast.Global(shared, lineno=line))


def _add_statement(blocks: list[_Block], statement: MatlabStatement) -> None:
    """Add a statement to the innermost of the open blocks. It may open, continue or close a block."""
    keyword, block = statement.keyword, blocks[-1]
    node: Any
    if keyword in OPENERS:
        blocks.append(_open_block(statement))
        node = blocks[-1].node
    elif keyword in ENDS:
        _close_block(blocks, statement.line)
        return
    elif keyword == "until" and isinstance(block.node, ast.While):
        node = ast.If(_condition(statement), [ast.Break(lineno=statement.line)], [])
        blocks.pop()
    elif keyword in JUMPS:
        node = JUMPS[keyword]()
    elif keyword in ("", "command"):
        node = _parse_statement(statement)
    elif _continue_block(block, statement):
        return
    else:
        node = ast.Expr(broken_call(statement.text))
    node.lineno = statement.line
    block.body.append(node)


def parse_matlab(text: str) -> list[ast.stmt]:
    """Return the statements of a script, with its functions first, since it may call those at its end."""
    given = list(statements(text))
    # Either every function of a file has an end, or none has.
    openers = sum(each.keyword in OPENERS for each in given)
    functions_have_ends = openers <= sum(each.keyword in ENDS for each in given)
    blocks = [_Block(None)]
    for each in given:
        if each.keyword == "function" and not functions_have_ends:
            del blocks[1:]
        _add_statement(blocks, each)
    return sorted(blocks[0].body, key=lambda node: not isinstance(node, ast.FunctionDef))
