"""The frozen draft as a document sees it."""

from markupsafe import Markup, escape

from reportgen.calculation.result import Result
from reportgen.calculation.scenario import Scenario
from reportgen.document.figures import Figures, LiveFigure
from reportgen.document.view import View
from reportgen.estimators.quantity import Quantity


class _QuotedFigure(LiveFigure):
    """It links to no derivation, since those are today's."""

    def __html__(self) -> Markup:
        return escape(self.text)


class _QuotedFigures(Figures):
    def _live(self, key: tuple[str, ...], quantity: Quantity, scenario: Scenario, label: Markup) -> LiveFigure:
        live = super()._live(key, quantity, scenario, label)
        return _QuotedFigure(key, quantity, scenario, label, live.text)


class DraftView(View):
    def __init__(self, today: View, draft: Result) -> None:
        super().__init__(draft, today.language, today.problems)
        self.today, self.figures = today, _QuotedFigures(draft, today.language)


def as_drafted(view: View) -> View:
    """The view itself where no draft is frozen."""
    return DraftView(view, view.result.draft) if view.result.draft else view
