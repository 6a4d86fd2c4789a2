"""Named runs of regressions, which stand beside the one that the peers' betas come from."""

from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal
from typing import Any

from pydantic import Field

from reportgen.calculation.beta_records import BetaMethod, Regression
from reportgen.calculation.betas import beta_method, regressions
from reportgen.calculation.peer_rows import derive_row
from reportgen.calculation.records import Peer, PeerGroup
from reportgen.case.case import Case
from reportgen.model.arithmetic import mean, tidied
from reportgen.model.formulas import peer_formulas
from reportgen.model.operations import FormulaError
from reportgen.model.values import Map, Model, Text, Value


class BetaRun(Model):
    label: Text | None = None
    method: BetaMethod
    fits: Map[Regression]
    asset_betas: Map[Value] = Field(description="Adjusted and unlevered as the peers' own betas are.")
    means: Map[Value] = Field(description="Over the companies, of each figure that all of them have.")


def asset_beta(raw: Decimal, peer: Peer, group: PeerGroup, constants: Mapping[str, Decimal]) -> Decimal | None:
    """With the peer's gearing in the peer table. None where the row lacks what the formula needs."""
    row = {key: value for key, value in peer.figures.items() if key not in ("equity_beta", "asset_beta")}
    formulas = peer_formulas(group.unlevering, "blume_weight" in group.constants)
    try:
        return derive_row(row | {"raw_beta": raw}, formulas, {**constants, **group.constants}).get("asset_beta")
    except FormulaError:
        return None


def beta_runs(case: Case, group: PeerGroup | None, constants: Mapping[str, Decimal]) -> dict[str, BetaRun]:
    """`constants` holds the case's debt beta and tax rate."""
    runs = {}
    for name, keys in case.spec.betas.items() if group and case.peers else ():
        assert group and case.peers
        peers = {peer.name: peer for peer in group.included}
        fits = regressions(case, keys, [replace(row, figures={}) for row in case.peers.rows if row.name in peers])
        runs[name] = run_of(keys.label, beta_method(case, keys, fits), fits, group, constants)
    return runs


def run_of(
    label: Text | None,
    method: BetaMethod,
    fits: Mapping[str, Regression],
    group: PeerGroup,
    constants: Mapping[str, Decimal],
) -> BetaRun:
    found = {
        peer.name: asset_beta(fits[peer.name].beta, peer, group, constants)
        for peer in group.included
        if peer.name in fits
    }
    figures: dict[str, list[Any]] = {
        "raw_beta": [fit.beta for fit in fits.values()],
        "asset_beta": list(found.values()),
    }
    figures |= {key: [getattr(fit, key) for fit in fits.values()] for key in ("correlation", "relative_risk")}
    return BetaRun(
        label=label,
        method=method,
        fits=fits,
        asset_betas={name: value for name, value in found.items() if value is not None},
        means={key: tidied(mean(values)) for key, values in figures.items() if values and None not in values},
    )
