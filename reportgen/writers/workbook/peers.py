"""The peer table, with its derived columns and its statistics as formulas."""

from collections.abc import Mapping

from reportgen.calculation.records import Peer
from reportgen.document.exhibits.peer_tables import column_heading
from reportgen.document.own_text.prose import Prose
from reportgen.document.provenance import source_note
from reportgen.document.view import View
from reportgen.estimators.estimator import spell
from reportgen.model.expression import parse
from reportgen.writers.workbook.series import SeriesSheet
from reportgen.writers.workbook.sheet import Cell, Sheet

_FIRST_ROW = 3


class PeerSheet:
    def __init__(self, sheet: Sheet, view: View) -> None:
        assert view.result.peers
        self._sheet, self._view, self._group = sheet, view, view.result.peers
        self._columns = {key: column for column, key in enumerate(self._group.columns, 1)}

    def column(self, key: str, user: Sheet) -> str:
        return self._sheet.cell(_FIRST_ROW, self._columns[key]).down(len(self._group.included), user)

    def write(self, constants: Mapping[str, Cell], series: SeriesSheet | None) -> None:
        sheet, view, group, say = self._sheet, self._view, self._group, self._view.language.say
        sheet.text(0, 0, say("Figures for the peer group"), "title")
        for note in source_note(view, group.source):
            sheet.text(1, 0, note)
        sheet.head(
            _FIRST_ROW - 1,
            [say("Company"), *(column_heading(view, key, group.columns) for key in group.columns)],
            range(1, len(group.columns) + 1),
        )
        sheet.widths([32, *[16] * len(group.columns)])
        sheet.freeze(_FIRST_ROW, 1)
        for row, peer in enumerate(group.included, _FIRST_ROW):
            self._peer(row, peer, constants, series)
        row = _FIRST_ROW + len(group.included)
        for offset, (statistic, function, label) in enumerate(
            (("mean", "AVERAGE", say("Mean")), ("median", "MEDIAN", say("Median")))
        ):
            sheet.text(row + offset, 0, label, "key")
            for key, column in group.columns.items():
                if column.statistics and column.unit:
                    formula, value = f"{function}({self.column(key, sheet)})", getattr(column.statistics, statistic)
                    sheet.figure(
                        row + offset,
                        self._columns[key],
                        value,
                        column.unit,
                        view.statistic_decimals(key, column, value),
                        "key",
                        formula,
                    )
        for below, peer in enumerate((each for each in group.members if each.excluded), row + 3):
            self._peer(below, peer, constants, None)
            sheet.text(
                below,
                len(group.columns) + 1,
                say(
                    "{company} is excluded. Reason: {reason}.",
                    company=peer.name,
                    reason=Prose(view).inline(peer.excluded),
                ),
            )

    def _peer(self, row: int, peer: Peer, constants: Mapping[str, Cell], series: SeriesSheet | None) -> None:
        sheet, group = self._sheet, self._group

        def operand(name: str) -> str:
            return (sheet.cell(row, self._columns[name]) if name in peer.figures else constants[name]).seen_from(sheet)

        sheet.text(row, 0, peer.name)
        for key, column in group.columns.items():
            if key not in peer.figures or not column.unit:
                sheet.text(row, self._columns[key], peer.texts.get(key, ""), is_right=True)
                continue
            formula, look = (
                spell(parse(column.formula), operand) if key in peer.derived and column.formula else None,
                "input",
            )
            if key == "raw_beta" and peer.regression:
                formula, look = (
                    series.slope(peer, bool(group.betas and group.betas.dimson), sheet) if series else None,
                    "imported",
                )
            sheet.figure(
                row,
                self._columns[key],
                peer.figures[key],
                column.unit,
                column.decimals,
                "formula" if formula else look,
                formula,
            )
