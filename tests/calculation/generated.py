"""Synthetic cases across the options, as plain data that a test can rewrite."""

import copy
import tempfile
from dataclasses import dataclass
from pathlib import Path

import tomlkit
from hypothesis import HealthCheck, given, note, settings
from hypothesis import strategies as st

import reportgen
from tests.support import write_files

FORMS = ["weighted", "pre_tax", "three_term"]
RELEVERINGS = ["miller", "practitioners", "hamada"]
RATES = {
    "risk_free_rate": (-0.5, 5),
    "real_risk_free_rate": (-1, 3),
    "inflation": (0.5, 4),
    "equity_risk_premium": (3, 8),
    "total_market_return": (7, 11),
    "gearing": (20, 65),
    "tax_rate": (10, 35),
    "debt_premium": (0.5, 3),
    "debt_base_rate": (1, 4),
    "specific_risk_premium": (0.2, 2),
    "wacc_premium": (0.2, 2),
    "cost_of_equity": (5, 11),
    "cost_of_debt": (2, 6),
    "wacc_pre_tax": (5, 10),
    "wacc_post_tax": (4, 8),
    "margin": (0.05, 0.5),
    "spread": (0.5, 2),
}
NUMBERS = {"asset_beta": (0.3, 0.8), "equity_beta": (0.6, 1.3), "debt_beta": (0, 0.2), "factor": (1, 1.3)}
ROUNDABLE = ["equity_beta", "cost_of_equity", "cost_of_equity_pre_tax", "cost_of_debt", "wacc_post_tax", "wacc_pre_tax"]
STATISTICS = [
    {"peers": "mean"},
    {"peers": "median"},
    {"peers": "percentile", "at": 70},
    {"peers": "weighted", "by": "market_value"},
]


def for_generated(examples):
    """The test gets a source of chance. Its own seed for each example spreads few examples over many options."""
    fixed = settings(
        max_examples=examples, derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
    )
    return lambda test: fixed(given(chance=st.randoms(use_true_random=True))(test))


@dataclass
class Draft:
    settings: dict
    peers: dict

    def copy(self):
        return copy.deepcopy(self)

    def tables(self):
        """Those that hold definitions."""
        return [self.settings["parameters"], self.settings["workings"], *self.settings.get("scenarios", {}).values()]

    def files(self):
        rows = [",".join(map(str, [name, *row])) for name, row in self.peers.items()]
        peers = "\n".join(["name,gearing (%),raw_beta,market_value", *rows, ""])
        return {"case.toml": tomlkit.dumps(self.settings), "peers.csv": peers}


def loaded(draft, overrides=(), previous=None):
    """`previous` is a draft or a result."""
    files = draft.files()
    if previous:
        is_draft = isinstance(previous, Draft)
        older = previous.files() if is_draft else {"result.json": previous.to_json()}
        files |= {f"old/{name}": text for name, text in older.items()}
        files["case.toml"] += f'\n[previous]\ncase = "{"old" if is_draft else "old/result.json"}"\n'
    with tempfile.TemporaryDirectory() as folder:
        return reportgen.load(write_files(Path(folder), files), overrides=list(overrides))


def figure(chance, name, shift=0):
    value = chance.uniform(*(RATES | NUMBERS)[name]) + shift
    return f"{value:.2f} %" if name in RATES else round(value, 3)


def definition(chance, name):
    low, high = sorted((figure(chance, name) for _ in range(2)), key=lambda each: float(str(each).strip(" %")))
    found = chance.choice(
        [
            *[{"value": figure(chance, name)}] * 8,
            {"value": low, "floor": high},
            {"value": high, "floor": low},
            {"mean": [{"label": "One", "value": low, "round": 1}, {"label": "Two", "value": high}]},
            {"low": low, "high": high} if low != high else {"value": low},
        ]
    )
    return found | ({"round": 1} if chance.random() < 0.1 else {})


def peer(chance):
    return [round(chance.uniform(15, 60), 1), round(chance.uniform(0.5, 1.3), 2), chance.randint(1, 90) * 100]


def draft_of(chance):
    def sometimes(share):
        return chance.random() < share

    def give(*names):
        parameters.update({name: definition(chance, name) for name in names})

    def working(name, **keys):
        workings[name] = {"label": name.capitalize(), **(keys or definition(chance, name))}

    parameters, workings, more = {}, {}, {}
    method = {
        "relevering": chance.choice(RELEVERINGS),
        "compounding": chance.choice(["fisher", "additive"]),
        "form": chance.choice(FORMS),
        "terms": "real" if sometimes(0.15) else "nominal",
        "decimals": chance.choice([1, 2, 2, 2, 3]),
    }
    give("gearing", "tax_rate", "inflation", "asset_beta", "debt_premium")
    give(chance.choice(["risk_free_rate"] * 2 + ["real_risk_free_rate"]))
    give(chance.choice(["equity_risk_premium"] * 2 + ["total_market_return"]))
    give(*(name for name in ("specific_risk_premium", "debt_base_rate", "equity_beta") if sometimes(0.15)))
    give(*["debt_beta"] * sometimes(0.6))
    if sometimes(0.45):
        more["peers"] = {"file": "peers.csv", "source": "Synthetic"}
        more["peers"] |= {"blume": [0.67, 0.33]} if sometimes(0.4) else {}
        more["peers"] |= {"unlevering": chance.choice(RELEVERINGS)} if sometimes(0.3) else {}
        for name in "asset_beta", *["gearing"] * sometimes(0.6):
            parameters[name] = chance.choice(STATISTICS) | ({"round": 2} if sometimes(0.3) else {})
    if sometimes(0.12):
        parameters |= {"gearing": {"value": "40 %"}} | chance.choice(
            [{"equity_share": {"value": "60 %"}}, {"debt_to_equity": {"value": 0.67}}]
        )
    if sometimes(0.25):
        working("spread")
        working("factor")
        parameters["debt_premium"] = {"formula": "max(spread * factor, 90 bp) + 0.1 %"}
        parameters["debt_premium"] |= chance.choice([{}, {"floor": "1.5 %"}, {"round": 1}])
    if sometimes(0.1):
        parameters["equity_beta"] = {"formula": "(asset_beta / (1 - gearing) + 1) / 2"}
    for name in "cost_of_equity", "cost_of_debt", "wacc_post_tax", "wacc_pre_tax":
        if sometimes(0.07):
            parameters[name] = {"value": figure(chance, name)} | ({"reason": "Chosen."} if sometimes(0.6) else {})
    for name in ROUNDABLE:
        if sometimes(0.12):
            parameters.setdefault(name, {"round": 1})

    headline = chance.choice(
        [
            *["wacc_pre_tax"] * 5,
            *["wacc_post_tax", "wacc_vanilla", "real_wacc_pre_tax", "real_wacc_vanilla", "cost_of_equity"],
            *["wacc_with_premium", "real_wacc_with_premium", "allowed", "revenue"],
        ]
    )
    if "premium" in headline or sometimes(0.05):
        give("wacc_premium")
    if headline in ("allowed", "revenue"):
        working("margin")
        working("allowed", formula=f"{chance.choice(['wacc_vanilla', 'wacc_pre_tax'])} - margin")
    if headline == "revenue":
        working("assets", value=f"{chance.randint(100, 900)}0 MSEK")
        working("revenue", formula="assets * allowed", unit="MSEK")
    method["headline"] = [headline, "cost_of_debt"] if sometimes(0.15) else headline

    if sometimes(0.35):
        varied = [name for name in [*parameters, *workings] if name in RATES | NUMBERS and name != "gearing"]
        more["scenarios"] = {
            key: {name: definition(chance, name) for name in chance.sample(varied, chance.randint(0, 2))}
            for key in ("first", "second")
        }
        method |= chance.choice([{}, {"combine": "mean"}, {"combine": "mean"}, {"scenario": "second"}])
        if "combine" not in method and sometimes(0.2):
            more["scenarios"]["second"]["terms"] = "real"
        if sometimes(0.15):
            more["scenarios"]["second"]["debt_premium"] = {"formula": "first.debt_premium + 20 bp"}
    decision = {"authority": "Test Authority", "year": 2026}
    return Draft(
        {"format": 1, "decision": decision, "method": method, "parameters": parameters, "workings": workings, **more},
        {name: peer(chance) for name in ("Alpha", "Bravo", "Charlie", "Delta")},
    )


def generate(chance):
    draft = draft_of(chance)
    note(draft.files())
    return draft


def with_other_figures(chance, draft):
    """Last year's case by the same method."""
    old = draft.copy()
    old.settings["decision"]["year"] -= 1
    for table in old.tables():
        for name, each in table.items():
            if name in RATES | NUMBERS and "value" in each and chance.random() < 0.4:
                each["value"] = figure(chance, name)
    if "equity_share" in (parameters := old.settings["parameters"]):
        parameters |= {"gearing": {"value": "45 %"}, "equity_share": {"value": "55 %"}}
    if "debt_to_equity" in parameters:
        parameters |= {"gearing": {"value": "40 %"}}
    note(old.files())
    return old


def by_another_method(chance, draft):
    """Last year's case, with anything changed but the names of its rates."""
    old, own = draft_of(chance), draft.settings
    if chance.random() < 0.5:
        other, old = old.settings, with_other_figures(chance, draft)
        keys = chance.sample(["relevering", "compounding", "form", "decimals", "terms"], 2)
        old.settings["method"] |= {key: other["method"][key] for key in keys}
        for name in chance.sample([*ROUNDABLE, "specific_risk_premium", "debt_base_rate"], 3):
            old.settings["parameters"].pop(name, None)
            old.settings["parameters"] |= {name: other["parameters"][name]} if name in other["parameters"] else {}
        if "peers" in own and "peers" in other:
            old.settings["peers"] = other["peers"]
    method = old.settings["method"]
    if "scenarios" in old.settings and not {"combine", "scenario"} & method.keys():
        is_named = "scenarios" in own and not {"combine", "scenario"} & own["method"].keys()
        method |= {} if is_named else {"scenario": "first"}
    old.settings["decision"]["year"] = 2025
    if chance.random() < 0.5:
        old.peers["Echo"] = old.peers.pop("Delta")
    note(old.files())
    return old
