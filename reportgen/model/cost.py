"""What a formula costs to evaluate, in steps of about two microseconds."""

from functools import lru_cache

from reportgen.model.expression import Operation, parse, walk

_PER_TERM = 0.4
_PER_OPERATION = {"^": 60, "sqrt": 2, "normal_quantile": 3}


@lru_cache(maxsize=4096)
def steps_of_formula(formula: str) -> float:
    operators = [each.operator if isinstance(each, Operation) else "" for each in walk(parse(formula))]
    return sum(_PER_OPERATION.get(each, _PER_TERM) for each in operators)
