"""Each change's mean effect over the orders in which the changes could be made: Shapley (1953).

In any one order the effects add up to the whole change, so the shares do too, also where only some orders are tried.
"""

import random
from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import cache
from itertools import combinations
from math import comb
from typing import NamedTuple


class Shares(NamedTuple):
    values: dict[str, Decimal]
    # None where every order counts.
    orders: int | None


def shares(players: Sequence[str], rate: Callable[[frozenset[str]], Decimal], most_trials: int) -> Shares:
    """`rate` gives the rate with some of the changes made. It is called about `most_trials` times at the most."""
    rate, count = cache(rate), len(players)
    totals = dict.fromkeys(players, Decimal(0))
    if 2**count <= max(most_trials, 2 * count):
        for group in (frozenset(each) for size in range(count) for each in combinations(players, size)):
            for player in set(players) - group:
                totals[player] += (rate(group | {player}) - rate(group)) / comb(count - 1, len(group))
        return Shares({player: total / count for player, total in totals.items()}, None)
    # An order and its reverse together are exact for changes that interact in pairs. The seed keeps a build repeatable.
    drawn, pairs = random.Random(0), max(1, most_trials // (2 * count))
    for _ in range(pairs):
        order = sorted(players, key=lambda _: drawn.random())
        for each in order, order[::-1]:
            for at, player in enumerate(each):
                totals[player] += rate(frozenset(each[: at + 1])) - rate(frozenset(each[:at]))
    return Shares({player: total / (2 * pairs) for player, total in totals.items()}, 2 * pairs)
