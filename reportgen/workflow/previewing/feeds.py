"""Which keys and files of the case feed a section, an exhibit or a figure."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

from pydantic import BaseModel

from reportgen.calculation.result import Result
from reportgen.case.case import Case
from reportgen.case.dependencies import path_of
from reportgen.case.wiring import Wiring
from reportgen.document.exhibits.library import CHARTS, TABLES
from reportgen.document.slugs import slug
from reportgen.estimators.definition import Definition
from reportgen.model.nodes import Node, reached
from reportgen.model.values import KeyPath

_FIGURES = "parameters scenarios workings method"
# The keys behind the standard sections and exhibits. A parameter's own are found from the calculation.
_SECTIONS = {
    "in-brief abstract summary about proposal parameters values result derivation": _FIGURES,
    "background": "decision.background",
    "legal-basis": "decision.legal_basis",
    "the-matter": "decision.subject",
    "parties-to-the-case": "decision.parties",
    "consultation": "consultation.responses consultation",
    "notification": "decision.notification",
    "method formula": "method",
    "peer-group peer-formulas peer-appendix": "peers",
    "betas": "peers.betas betas",
    "workings": "workings",
    "change": "previous",
    "history": "history previous",
    "comparison": "comparisons",
    "sensitivity": f"sensitivity {_FIGURES}",
    "consequences": "decision.consequences",
    "updates": "decision.update",
    "decision": "decision.under decision.subject decision.applies_from decision.applies_to decision.replaces",
    "entry-into-force": "decision.in_force",
    "appeal": "decision.appeal decision.appeal_to decision.appeal_via decision.appeal_weeks decision.appeal_from "
    "decision.appeal_under",
    "signature": "decision.signatories decision.case_officer",
    "copies-to": "decision.copies",
    "questions": "consultation.questions",
    "how-to-respond": "consultation.deadline consultation.respond_to consultation.publication decision.contact",
    "references": "decision.references",
}
_EXHIBITS = {
    "peers debt-betas without-peer": "peers",
    "peer-groups": "peers.earlier peers",
    "betas beta-runs scatter rolling-betas": "peers.betas betas",
    "comparison": "comparisons",
    "sensitivity sweeps grid tornado": f"sensitivity {_FIGURES}",
    "change effects waterfall": f"previous {_FIGURES}",
    "history": "history previous",
}
_SUPPLIED: dict[str, KeyPath] = {"peers": ("peers",), "betas": ("peers", "betas")}
_WORDING = re.compile(r"""\b(?:title|id|label)\s*=\s*("[^"]*"|'[^']*')|\bcaption\(.*?["']\s*\)""")


@dataclass(frozen=True)
class Feed:
    keys: tuple[KeyPath, ...] = ()
    # Such as "case.toml:12, 14" and "peers.csv".
    places: tuple[str, ...] = ()


def _keys_in(table: Mapping[str, str], name: str, otherwise: str = "") -> list[KeyPath]:
    keys = next((keys for names, keys in table.items() if name in names.split()), otherwise)
    return [tuple(key.split(".")) for key in keys.split()]


class Feeds:
    def __init__(self, case: Case, result: Result) -> None:
        self._case, self._result, self._wiring = case, result, Wiring(case.spec)
        self._quantities = {slug(name): name for name in result.records}

    def of_heading(self) -> Feed:
        return self._feed([("decision",)])

    def of_section(self, name: str) -> Feed:
        if keys := _keys_in(_SECTIONS, "sensitivity" if name.startswith("sensitivity-") else name):
            return self._feed(keys)
        return self._feed(self._behind(self._quantities[name]) if name in self._quantities else [])

    def of_exhibit(self, identifier: str) -> Feed:
        """A standard one, by an id such as "chart-peers-gearing"."""
        kind, _, rest = identifier.partition("-")
        entries = {"table": TABLES, "chart": CHARTS}.get(kind, {})
        if not (name := _longest_start(rest, entries)):
            return Feed()
        subject = _longest_start(rest.removeprefix(f"{name}-"), self._quantities)
        if entries[name].needs == "parameter" and subject:
            keys = self._behind(self._quantities[subject])
            return self._feed([*keys, ("peers", "file")] if name == "peers" else keys)
        return self._feed(_keys_in(_EXHIBITS, name, _FIGURES))

    def of_call(self, source: str) -> Feed:
        """An exhibit that a text makes. `source` is its block, whose expressions name the data."""
        calls = _WORDING.sub("", " ".join(re.findall(r"\{\{(.*?)\}\}", source, re.DOTALL)))
        words = set(re.findall(r"\w+", calls))
        named = (("tables", self._result.tables), ("series", self._result.series))
        found = {(kind, name): each.files for kind, table in named for name, each in table.items() if name in words}
        if found:
            return self._feed(list(found), [file for files in found.values() for file in files])
        if supplied := [key for name, key in _SUPPLIED.items() if name in words]:
            return self._feed(supplied)
        return self._feed([key for name in self._result.records if name in words for key in self._behind(name)])

    def of_figure(self, address: str) -> Feed:
        """`address` is a live figure's, such as "base/debt_premium/x1"."""
        scenario, _, rest = address.partition("/")
        return self._feed(self._behind(rest.partition("/")[0], scenario))

    def _behind(self, name: str, scenario: str | None = None) -> list[KeyPath]:
        """Its own definition, and those of all that it is calculated from."""
        starts: list[Node] = [(key, name) for key in self._result.scenarios if scenario in (None, key)]
        nodes = reached(starts, lambda node: self._wiring.needs(node) or ())
        return [path_of(self._wiring, node) for node in dict.fromkeys([*starts, *nodes])]

    def _feed(self, wanted: Sequence[KeyPath], files: Iterable[str] = ()) -> Feed:
        places = self._case.places
        keys = [key for key in dict.fromkeys(wanted) if key in places.lines or key in places.overridden]
        # [parameters] is often no single place, but a heading for each.
        listed = [("parameters", name) for name in self._case.spec.parameters if ("parameters",) in wanted]
        own = [key for key in (*keys, *listed) if key != ("parameters",)]
        lines = sorted({places.lines[key] for key in own if key in places.lines and key not in places.overridden})
        tried = [places.overridden[key] for key in own if key in places.overridden]
        # A whole table of parameters would name every file of the case.
        read = [file for key in keys if key[0] not in _FIGURES.split() or key[1:] for file in self._files_at(key)]
        in_case_file = [f"{places.file}:{', '.join(_runs(lines))}"] if lines else []
        return Feed(tuple(wanted), tuple(dict.fromkeys([*in_case_file, *tried, *read, *files])))

    def _files_at(self, key: KeyPath) -> Iterator[str]:
        value: object = self._case.spec
        for step in key:
            value = value.get(step) if isinstance(value, dict) else getattr(value, str(step), None)
        if key == ("previous",) and self._case.spec.previous:
            yield self._case.spec.previous.case
        yield from self._files_in(value)

    def _files_in(self, value: object) -> Iterator[str]:
        if isinstance(value, str) and value in self._case.checksums:
            yield value
        if isinstance(value, Definition) and value.peers and self._case.peers:
            yield self._case.peers.file
        inner = dict(value) if isinstance(value, BaseModel) else value
        for each in inner.values() if isinstance(inner, dict) else inner if isinstance(inner, tuple) else ():
            yield from self._files_in(each)


def _runs(lines: Sequence[int]) -> Iterator[str]:
    """Lines in a row are written as "7–9"."""
    for _, run in groupby(enumerate(lines), lambda pair: pair[1] - pair[0]):
        first, *rest = (line for _, line in run)
        yield f"{first}–{rest[-1]}" if rest else str(first)


def _longest_start(identifier: str, names: Iterable[str]) -> str | None:
    return max((name for name in names if f"{identifier}-".startswith(f"{name}-")), key=len, default=None)
