"""Mark a cvxpy constraint by what it allows, and not by how it is written."""

import inspect
import itertools
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from ...model.patterns import band_of, column_of, pattern_count, patterns
from ...model.units import block_words
from . import drawing
from .declaring import Draw, Exercise, Function, question
from .verdicts import Wrong

CVXPY_HINT = (
    "x has a row per user and a column per pattern. Build on it with indexing, @, cp.multiply "
    "and cp.sum, and compare with <=, >= or ==."
)
MOST_LISTED = 1400  # ways to tick one pattern each, up to which all are listed
MOST_OF_A_KIND = 25  # allocations tried for one input: so many allowed, and so many forbidden

Verdicts = list[tuple[Sequence[range], bool]]


def rule(
    name: str,
    released: str = "",
    *,
    cases: Iterable[Sequence[Any]],
    draw: Draw,
    too_strict: str,
    too_loose: str,
) -> Callable[[Function], Function]:
    """Declare `allowed(blocks, *inputs)`. The student writes it as constraints, in f(x, *inputs).

    A case, and what `draw` returns, is (users, subchannels, *inputs).
    """

    def declare(allowed: Function) -> Function:
        def reference(x: Any, *inputs: Any) -> Verdicts:
            return _verdicts(x, lambda blocks: bool(allowed(blocks, *inputs)))

        def judge(given: Any, right: Verdicts, x: Any, *_: Any) -> None:
            _judge(_as_rules(given), right, x, too_strict, too_loose)

        blocks, *others = inspect.signature(allowed).parameters.values()
        signature = inspect.Signature([blocks.replace(name="x"), *others])
        reference.__signature__ = signature  # type: ignore[attr-defined]
        small = (_with_x(*case) for case in cases)  # lazily, since each needs cvxpy
        drawn: Draw = lambda rng, size: _with_x(*draw(rng, size))  # noqa: E731
        check = Exercise(name, reference, drawn, CVXPY_HINT, small, judge=judge, draws=20)
        question(name, released)(check)
        return allowed

    return declare


def ticks(blocks: Sequence[range], subchannels: int) -> np.ndarray:
    """The value of x for this allocation."""
    x = np.zeros((len(blocks), pattern_count(subchannels)))
    x[range(len(blocks)), [column_of(block, subchannels) for block in blocks]] = 1
    return x


def allocations(users: int, subchannels: int) -> list[tuple[range, ...]]:
    """All legal allocations of a small cell, or a seeded sample for a larger one."""
    menu = patterns(subchannels)
    if len(menu) ** users > MOST_LISTED:
        rng = np.random.default_rng([users, subchannels])
        drawn = (tuple(drawing.allocation(rng, users, subchannels)) for _ in range(400))
        return list(dict.fromkeys(drawn))
    every = itertools.product(menu, repeat=users)
    return [blocks for blocks in every if sum(map(len, blocks)) == len(set().union(*blocks))]


def holdings(blocks: Iterable[range]) -> str:
    return ", ".join(f"user {m} has {block_words(block)}" for m, block in enumerate(blocks))


def _with_x(users: int, subchannels: int, *inputs: Any) -> tuple[Any, ...]:
    """The lessons' x, which is users x patterns, and then the other inputs."""
    import cvxpy as cp  # here, because it takes a second to load

    return (cp.Variable((users, pattern_count(subchannels)), boolean=True, name="x"), *inputs)


def _verdicts(x: Any, allowed: Callable[[Sequence[range]], bool]) -> Verdicts:
    """Allowed and forbidden allocations in like numbers, the simplest first."""
    every = allocations(x.shape[0], band_of(x.shape[1]))
    order = np.random.default_rng(0).permutation(len(every))
    kinds: dict[bool, Verdicts] = {True: [], False: []}
    for blocks in (every[index] for index in order):
        kinds[verdict := allowed(blocks)].append((blocks, verdict))
    chosen = kinds[True][:MOST_OF_A_KIND] + kinds[False][:MOST_OF_A_KIND]
    return sorted(chosen, key=lambda pair: sum(map(len, pair[0])))


def _as_rules(returned: Any) -> list[Any]:
    import cvxpy as cp

    if isinstance(returned, list | tuple):
        return [rule for part in returned for rule in _as_rules(part)]
    if not isinstance(returned, cp.constraints.Constraint):
        raise Wrong(
            "That is not a constraint.",
            "Return a comparison that involves x, with <=, >= or ==, or a list of them.",
        )
    if not (returned.is_dcp() and all(part.is_pwl() for part in returned.args)):
        raise Wrong(
            "That is not linear, so the solver would refuse it.",
            "Multiply entries of x by known numbers only, and add them up.",
        )
    return [returned]


def _judge(rules: list[Any], right: Verdicts, x: Any, too_strict: str, too_loose: str) -> None:
    holds, subchannels = _tester(rules, x), band_of(x.shape[1])
    for blocks, allowed in right:
        if holds(ticks(blocks, subchannels)) != allowed:
            raise Wrong(
                f"\nOn {subchannels} subchannels, that {'forbids' if allowed else 'allows'} this "
                f"allocation, and should not: {holdings(blocks)}.",
                too_strict if allowed else too_loose,
            )


def _tester(rules: list[Any], x: Any) -> Callable[[np.ndarray], bool]:
    import cvxpy as cp

    def by_value(value: np.ndarray) -> bool:
        x.save_value(value)  # which skips the slow test that it is binary
        return all(np.all(rule.violation() <= 1e-8) for rule in rules)

    def by_solver(value: np.ndarray) -> bool:
        """The student added variables, so ask whether any values of those will do."""
        fixed.value = value
        try:
            programme.solve(cp.SCIPY)  # with cp.HIGHS, each "no" waits for a certificate
        except (cp.SolverError, ValueError):
            raise Wrong("The solver refuses that.", "Keep it linear and finite.") from None
        return bool(programme.status == cp.OPTIMAL)

    if all(unknown is x for rule in rules for unknown in rule.variables()):
        return by_value
    fixed = cp.Parameter(x.shape)
    programme = cp.Problem(cp.Minimize(0), [*rules, x == fixed])
    return by_solver
