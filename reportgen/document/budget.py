"""Bounds the time and the memory that overriding templates use in one render."""

import re
import sys
import time
import tracemalloc
from collections.abc import Callable, Iterable, Iterator, Mapping, MappingView
from contextlib import contextmanager
from functools import wraps
from types import FrameType, GeneratorType
from typing import Any

from jinja2 import nodes, pass_eval_context
from jinja2.compiler import CodeGenerator
from jinja2.runtime import Context, markup_join, str_join
from jinja2.sandbox import SandboxedEnvironment
from jinja2.visitor import NodeTransformer
from markupsafe import Markup

from reportgen import limits
from reportgen.errors import refusal

OVERRIDES = "templates/"  # how the file name of an override starts; ours are absolute
_HELD, _JOINED = "_held", "_joined"
# One value may take this share of the memory, since a step holds a few copies of it.
_COPIES = 4
_ESCAPED = len("&amp;")
_PER_ITEM = 40
# The other filters make a list of a text's letters.
_KEEP_TEXT_WHOLE = ("default", "first", "last", "length", "trim", "lower", "upper")
_WIDE_FIELD = re.compile(r"\{[^{}:]*:[^{}]{0,20}(?:\d{4}|\{)")


class _Meter:
    """A trace function. It counts processor time, so that a busy machine does not get a sound template refused."""

    def __init__(self) -> None:
        self._ceiling: int | None = None
        self._outermost: FrameType | None = None
        self._entered = self._spent = 0.0

    def is_full(self) -> bool:
        return self._ceiling is not None and tracemalloc.get_traced_memory()[0] > self._ceiling

    def __call__(self, frame: FrameType, event: str, argument: object) -> Any:
        file = frame.f_code.co_filename
        if not (file.startswith(OVERRIDES) and (template := frame.f_globals.get("__jinja_template__"))):
            return None
        if self._ceiling is None:  # not before it is needed: it makes everything several times slower
            tracemalloc.start()
            self._ceiling = tracemalloc.get_traced_memory()[0] + limits.TEMPLATE_BYTES
        now = time.thread_time()
        if self._outermost is None:
            self._outermost, self._entered = frame, now
        spent = self._spent + now - self._entered
        if spent > limits.TEMPLATE_SECONDS or self.is_full():
            # The place comes from the frame, since one that is returning leaves no traceback.
            raise refusal(
                f"{file}:{template.get_corresponding_lineno(frame.f_lineno)}",
                f"the template fails: it is over the limit of {limits.TEMPLATE_SECONDS} seconds "
                f"or {limits.TEMPLATE_BYTES // limits.MEGABYTE} MB. Correct it, or delete it.",
            )
        if event == "return" and frame is self._outermost:  # a yield too: our own templates go on from here
            self._outermost, self._spent = None, spent
        return self


@contextmanager
def budget() -> Iterator[None]:
    """Checks both limits at each line of an override. The clock runs in an override and in what it calls."""
    was_tracing, tracer = tracemalloc.is_tracing(), sys.gettrace()
    if isinstance(tracer, _Meter):  # one template calls another
        yield
        return
    sys.settrace(_Meter())
    try:
        yield
    finally:
        sys.settrace(tracer)
        if not was_tracing:
            tracemalloc.stop()


def hold_to_budget(environment: SandboxedEnvironment) -> None:
    """One step can take gigabytes before its line ends. So a step's inputs are weighed before it is taken."""
    call, wrap_format = environment.call, environment.wrap_str_format

    def weighed_call(context: Any, callee: Any, /, *arguments: Any, **options: Any) -> Any:
        given = [*arguments, *(value for key, value in options.items() if key not in ("_loop_vars", "_block_vars"))]
        _weigh(given)
        if len(given) > 1 and isinstance(given[0], str):
            _weigh(given[1:], _fields(given[0]))
        return _held(call(context, callee, *arguments, **options))

    def weighed_format(method: Any) -> Any:
        if (formatter := wrap_format(method)) is None:
            return None

        def format_(*arguments: Any, **options: Any) -> str:
            _weigh([arguments, options], _fields(method.__self__))
            return formatter(*arguments, **options)

        return format_

    environment.filters = {name: _weighed_filter(name, each) for name, each in environment.filters.items()}
    environment.filters |= {_HELD: _held, _JOINED: _joined}
    vars(environment).update(
        call=weighed_call, wrap_str_format=weighed_format, concat=_concatenated, code_generator_class=_Generator
    )


def _too_much() -> OverflowError:
    return OverflowError(
        f"it is over the limit of {limits.TEMPLATE_SECONDS} seconds or {limits.TEMPLATE_BYTES // limits.MEGABYTE} MB"
    )


def _weigh(value: object, times: int = 1, used: int = 0) -> int:
    """The bytes of the value when it is written out, where a text that a list holds twice counts twice."""
    waiting, room = [value], limits.TEMPLATE_BYTES // _COPIES
    while waiting:
        each = waiting.pop()
        if isinstance(each, str):
            used += times * len(each) * (1 if each.isascii() else 2) * (1 if isinstance(each, Markup) else _ESCAPED)
        elif isinstance(each, list | tuple | Mapping | MappingView) and not isinstance(each, Context):
            used += _PER_ITEM * len(each)
            waiting += each.items() if isinstance(each, Mapping) else each  # type: ignore[arg-type]
        if used > room:
            raise _too_much()
    return used


def _held(value: Any) -> Any:
    if isinstance(meter := sys.gettrace(), _Meter) and meter.is_full():
        raise _too_much()
    if isinstance(value, GeneratorType):
        return _counted(value)
    _weigh(value)
    return value


def _counted(values: Iterable[Any]) -> Iterator[Any]:
    used = 0
    for value in values:
        used = _weigh(value, used=used)
        yield value


def _concatenated(pieces: Iterable[str]) -> str:
    kept, size = [], 0
    for piece in pieces:
        if (size := size + len(piece)) > limits.TEMPLATE_BYTES // _COPIES:
            raise _too_much()
        kept.append(piece)
    return "".join(kept)


@pass_eval_context
def _joined(context: nodes.EvalContext, parts: list[Any]) -> str:
    return markup_join(parts) if context.autoescape else str_join(parts)


def _fields(pattern: str) -> int:
    """How many times a text with {fields} can repeat a value. One that pads a field is refused."""
    if _WIDE_FIELD.search(pattern):
        raise _too_much()
    return max(pattern.count("{"), 1)


def _weighed_filter(name: str, function: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(function)
    def weighed(*arguments: Any, **options: Any) -> Any:
        _weigh(arguments, 1 if name in _KEEP_TEXT_WHOLE else _PER_ITEM)
        return _held(function(*arguments, **options))

    return weighed


class _Weighing(NodeTransformer):
    """Hands to `_held` what an expression builds by itself, without a call or a filter."""

    def generic_visit(self, node: nodes.Node, *args: Any, **kwargs: Any) -> nodes.Node:
        def filtered(inner: nodes.Node, name: str) -> nodes.Node:
            return nodes.Filter(inner, name, [], [], None, None, lineno=node.lineno, environment=node.environment)

        super().generic_visit(node)
        if isinstance(node, nodes.Concat):
            return filtered(filtered(nodes.List(node.nodes, lineno=node.lineno), _HELD), _JOINED)
        is_built = isinstance(node, nodes.Add | nodes.List | nodes.Dict | nodes.Tuple | nodes.Getitem)
        return filtered(node, _HELD) if is_built and getattr(node, "ctx", "load") == "load" else node


class _Generator(CodeGenerator):
    def visit_Template(self, node: nodes.Template, frame: Any = None) -> None:
        if (self.filename or "").startswith(OVERRIDES):
            if sum(1 for _ in node.find_all(nodes.Node)) > limits.TEMPLATE_PARTS:
                self.fail(f"it is over the limit of {limits.TEMPLATE_PARTS} names, signs and texts.", 1)
            _Weighing().visit(node).set_environment(self.environment)
        super().visit_Template(node, frame)
