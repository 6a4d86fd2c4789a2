"""Runs the `{{ }}` and `{% if %}` of a text that may have come by e-mail.

The text sees only `Name`s, never a Python object, and has no loops or arithmetic. So its work is bounded by its length.
"""

import inspect
import re
import traceback
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import islice
from typing import Any

from jinja2 import ChainableUndefined, Template, TemplateSyntaxError, nodes
from jinja2.sandbox import SandboxedEnvironment
from markupsafe import Markup, escape

from reportgen import limits
from reportgen.document.allowance import Allowance
from reportgen.document.own_text.typed_units import WrongUnit, before_words
from reportgen.errors import Problems, refusal, suggestion
from reportgen.language.formats import NO_BREAK

# What an expression gave stands in the text as its number between two private characters.
TOKEN = re.compile("\ue000(\\d+)\ue001")
# Stands for Word's line and page breaks, so that the text keeps its number of lines.
LINE_BREAK = "\u2028"
_FROM_WORD = str.maketrans(
    dict.fromkeys("\x0b\x0c\x0e\x85\u2028\u2029", f" {LINE_BREAK} ") | {"\x07": " ", "\x1e": "-"}  # its firm hyphen
)
_ALLOWED = (
    *(nodes.Output, nodes.TemplateData, nodes.Name, nodes.Getattr, nodes.Getitem, nodes.Call, nodes.Keyword),
    *(nodes.Const, nodes.List, nodes.If, nodes.Compare, nodes.Operand, nodes.And, nodes.Or, nodes.Not),
)
_TEMPLATE = "<template>"


class Mistake(Exception):
    """The text asks for something that the case does not have. The message gives the remedy."""


@dataclass(frozen=True, eq=False)
class Name:
    """Something that a text can name: to show it, to go on with a dot, or to call it."""

    shown: object = None
    members: Mapping[str, Callable[[], "Name"]] = field(default_factory=dict)
    call: Callable[..., "Name"] | None = None
    is_block: bool = False
    # The words that it can be compared with in an `if`.
    choices: tuple[str, ...] = ()
    # What it stands for when it is handed to table() or chart().
    subject: object = None

    def member(self, name: str) -> "Name":
        if name not in self.members:
            raise Mistake(f'unknown name "{name}". {suggestion(name, self.members)}')
        return self.members[name]()

    def __eq__(self, other: object) -> bool:
        if not self.choices:
            raise Mistake("only kind and a direction can be compared. Remove the comparison.")
        if other not in self.choices:
            raise Mistake(f'it is never "{other}". {suggestion(str(other), self.choices)}')
        return other == self.subject

    def __bool__(self) -> bool:
        raise Mistake('an if needs a comparison, as in {% if kind == "decision" %}.')


def pick(name: object, among: Mapping[str, object], what: str) -> str:
    if not isinstance(name, str) or name not in among:
        raise Mistake(
            f'there is no {what} "{name if isinstance(name, str) else "..."}". {suggestion(str(name), among)}'
        )
    return name


class _Failed(ChainableUndefined):
    """A mistake on its way to the `{{ }}` that reports it, so that one run finds them all."""

    def __init__(self, message: object) -> None:
        super().__init__(hint=str(message))

    def _raise(self, *_: object) -> Any:
        raise Mistake(self._undefined_hint)

    __bool__ = __eq__ = __ne__ = _raise


def _attempt(action: Callable[[], Name]) -> Name | _Failed:
    try:
        return action()
    except Mistake as mistake:
        return _Failed(mistake)


class _Sandbox(SandboxedEnvironment):
    def getattr(self, obj: Any, attribute: Any) -> Any:
        if isinstance(obj, Name):
            return _attempt(lambda: obj.member(str(attribute)))
        return (
            obj if isinstance(obj, _Failed) else _Failed(f'a quoted text or a number has no "{attribute}". Remove it.')
        )

    def getitem(self, obj: Any, argument: Any) -> Any:
        return self.getattr(obj, argument)

    def call(self, context: Any, callee: Any, /, *args: Any, **kwargs: Any) -> Any:
        if isinstance(callee, _Output):
            return callee.emit(*args)
        given = [each for one in (*args, *kwargs.values()) for each in (one if isinstance(one, list) else [one])]
        if failed := [each for each in (callee, *given) if isinstance(each, _Failed)]:
            return failed[0]
        if not isinstance(callee, Name) or not (function := callee.call):
            return _Failed("this takes no brackets. Remove them.")
        try:
            inspect.signature(function).bind(*args, **kwargs)
        except TypeError:
            return _Failed(
                f"the brackets do not hold what is needed. "
                f"They take: {', '.join(inspect.signature(function).parameters)}."
            )
        return _attempt(lambda: function(*args, **kwargs))


_SANDBOX = _Sandbox(comment_start_string="<!--", comment_end_string="-->", keep_trailing_newline=True, optimized=False)


@dataclass
class _Output:
    place: Callable[[int], str]
    allowance: Allowance
    fragments: list[Name] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    problems: Problems = field(default_factory=Problems)

    def emit(self, value: object, line: int) -> str:
        if isinstance(value, _Failed):
            self.problems.add(self.place(line), str(value._undefined_hint))
        elif isinstance(value, list):
            self.problems.add(self.place(line), "a list in [ ] belongs inside table() or chart(). Remove the brackets.")
        elif isinstance(value, Name) and value.shown is None:
            hint = f"Go on with a dot and one of: {', '.join(value.members)}." if value.members else "Add its brackets."
            self.problems.add(self.place(line), f"this is not yet a figure. {hint}")
        else:
            self.fragments.append(value if isinstance(value, Name) else Name(str(value)))
            self.lines.append(line)
            self.allowance.spend(len(escape(self.fragments[-1].shown)), self.place(line))
            token = f"\ue000{len(self.fragments) - 1}\ue001"
            return f"\n\n{token}\n\n" if self.fragments[-1].is_block else token
        return ""

    def fit_units(self, text: str) -> None:
        for token in TOKEN.finditer(text):
            at, following = int(token[1]), text[token.end() : token.end() + 40]
            try:
                shown = before_words(self.fragments[at].shown, following)
            except WrongUnit as wrong:
                self.problems.add(self.place(self.lines[at]), str(wrong))
            else:
                self.fragments[at] = replace(self.fragments[at], shown=shown)


def as_markup(text: str) -> Markup:
    """With Word's line breaks, and none between a number and its % or §."""
    text = re.sub(r"(?<=[\d\ue001]) (?=[%§])|(?<=§) (?=\d)", NO_BREAK, text)
    return Markup("<br>").join(re.split(rf" ?{LINE_BREAK} ?", text))


@dataclass(frozen=True)
class Expanded:
    """A text with a token where each expression stood."""

    text: str
    fragments: list[Name]
    allowance: Allowance = field(default_factory=Allowance)

    def filled(self, markup: str) -> Markup:
        markup = markup.replace(LINE_BREAK, "")
        return Markup(TOKEN.sub(lambda token: escape(self.fragments[int(token[1])].shown), markup))


@lru_cache(maxsize=2 * limits.TEXT_FILES)
def _compile(source: str) -> tuple[Template, frozenset[str]]:
    tree = _SANDBOX.parse(source)
    for node in tree.find_all(nodes.Node):
        if (
            not isinstance(node, _ALLOWED)
            or getattr(node, "op", "eq") not in ("eq", "ne")
            or any(getattr(node, key, None) for key in ("dyn_args", "dyn_kwargs"))
        ):
            message = (
                "a text can name figures and use if, but has no loops, filters or arithmetic. "
                "Put a calculation under [workings] in the case"
            )
            raise TemplateSyntaxError(message, node.lineno or 1)
    for call in tree.find_all((nodes.Call, nodes.List)):  # their parts are all in memory at once
        if next(islice(call.find_all(nodes.Node), limits.EXPRESSION_PARTS, None), None):
            raise TemplateSyntaxError(
                f"an expression is over the limit of {limits.EXPRESSION_PARTS} parts", call.lineno
            )
    names = frozenset(node.name for node in tree.find_all(nodes.Name))
    if reserved := [node for node in tree.find_all(nodes.Name) if node.name == "self" or node.name.startswith("_")]:
        raise TemplateSyntaxError(f'unknown name "{reserved[0].name}"', reserved[0].lineno)
    for output in tree.find_all(nodes.Output):
        for index, node in enumerate(output.nodes):
            if not isinstance(node, nodes.TemplateData):
                call = nodes.Call(nodes.Name("_output", "load"), [node, nodes.Const(node.lineno)], [], None, None)
                output.nodes[index] = call.set_lineno(node.lineno).set_environment(_SANDBOX)  # type: ignore[call-overload]
    return _SANDBOX.from_string(tree), names


def expand(source: str, root: Name, place: Callable[[int], str], allowance: Allowance | None = None) -> Expanded:
    """`place` turns a line of the source into its place in the user's file."""
    source = re.sub("[\x00-\x08\x0e-\x1f\ue000\ue001\ufffe\uffff]", "", source.translate(_FROM_WORD))
    allowance = allowance or Allowance()
    allowance.spend(len(source), place(1))
    if not re.search(r"\{[{%]|<!--", source):
        return Expanded(source, [], allowance)
    if len(re.findall(r"\{[{%]", source)) > limits.TEXT_EXPRESSIONS:
        raise refusal(place(1), f"over the limit of {limits.TEXT_EXPRESSIONS} expressions in one text. Split the file.")
    # Word curls the quotation marks, also inside an expression.
    source = re.sub(r"\{[{%][^{}\n]*[}%]\}", lambda found: re.sub("[“”„«»]", '"', found[0]), source)
    output = _Output(place, allowance)
    try:
        template, names = _compile(source)
        text = template.render({name: _attempt(lambda name=name: root.member(name)) for name in names}, _output=output)  # type: ignore[misc]
    except TemplateSyntaxError as error:
        raise refusal(
            place(error.lineno), f"{str(error.message).rstrip('.')}. Write a live figure as {{{{ gearing }}}}."
        ) from None
    except (RecursionError, SyntaxError, MemoryError, ValueError):
        raise refusal(place(1), "an expression is too long or nested too deeply. Simplify it.") from None
    except Mistake as mistake:
        lines = [frame.lineno for frame in traceback.extract_tb(mistake.__traceback__) if frame.filename == _TEMPLATE]
        output.problems.add(place(lines[-1] or 1 if lines else 1), str(mistake))
    else:
        output.fit_units(text)
    output.problems.raise_any()
    return Expanded(text, output.fragments, allowance)
