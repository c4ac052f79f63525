"""What the checks of lessons 7, 8 and 12 share: a few rates, worked on paper."""

from typing import Any

from ...model.result import Result
from ...model.table_problem import TableProblem
from ...model.validation import Floats
from ..marking import Wrong, numbers_in, shown


def problem_from(rates_mbps: Any) -> TableProblem:
    return TableProblem.from_metric(rates_mbps, unit="Mbit/s")


def rates_in(answer: Any, users: range, widest: int, highest_mbps: int) -> Floats:
    """The student's rates, which must keep to the exercise's limits."""
    rows = f"{users[0]} to {users[-1]}" if len(users) > 1 else users[0]
    remedy = f"Give {rows} lists of equal length, with 1 to {widest} rates each."
    rates_mbps = numbers_in(answer, 2, remedy)
    if len(rates_mbps) not in users or not 1 <= rates_mbps.shape[1] <= widest:
        raise Wrong(f"You gave {shown(answer)}.", remedy)
    for rate_mbps in rates_mbps[~((rates_mbps >= 1) & (rates_mbps <= highest_mbps))]:
        raise Wrong(
            f"You gave a rate of {shown(rate_mbps)}.", f"Keep every rate from 1 to {highest_mbps}."
        )
    return rates_mbps


def check_owners(answer: Any, result: Result, method: str, hint: str) -> None:
    """Name the first step of `result` from which the student's list of owners departs."""
    subchannels = result.problem.subchannels
    remedy = f"List {subchannels} user numbers, one for each subchannel."
    owners = numbers_in(answer, 1, remedy)
    if len(owners) != subchannels:
        raise Wrong(f"You gave {shown(answer)}.", remedy)
    for number, step in enumerate(result.steps, start=1):
        for k in (k for user, block in enumerate(step.blocks) for k in block if owners[k] != user):
            raise Wrong(
                f"You gave subchannel {k} to user {shown(owners[k])}, "
                f"but at step {number} {method} gives it to another.",
                hint,
            )


def share_of(result: Result, best: Result) -> tuple[float, str]:
    """The share of the optimum, and the same in words."""
    got_mbps, best_mbps = result.values.sum(), best.values.sum()
    share = round(got_mbps / best_mbps, 9)
    return share, f"{got_mbps:.4g} of a possible {best_mbps:.4g} Mbit/s, or {share:.1%}"
