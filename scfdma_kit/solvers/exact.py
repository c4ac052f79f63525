"""A proved optimum by column generation, for any table."""

import numpy as np

from ..model.infeasibility import shortest_lengths
from ..model.patterns import NO_BLOCK, Blocks, blocks_of, column_of, pattern_edges
from ..model.problems import MinSubchannels, Problem
from ..model.result import Step
from ..model.units import amount
from ..model.validation import Floats, Ints
from .column_generation import Round, generate_columns, likely_entries, priced
from .costs import cost_table, solve_scaled
from .deadline import OUT_OF_TIME, Deadline
from .orders import Ordering, cheapest_within, favourite_order
from .outcome import Outcome
from .paths import least_through, shortest_allocation
from .programme import Programme

TOLERANCE = 1e-9  # an allocation this close to the bound, relatively, is optimal
LP_TOLERANCE = 1e-6  # HiGHS's, on the scaled costs
FIRST_SHORTLIST_PER_USER = 30
# Where subchannels are counted, a better allocation saves a whole one. We ask for a little less,
# so that a rounding error in the bound cannot rule out an allocation that saves exactly one.
NEARLY_ONE = 0.99


def exact(problem: Problem, time_limit_s: float | None = None) -> Outcome:
    """Bound the optimum with the LP relaxation, then find an allocation that meets the bound."""
    costs, deadline = cost_table(problem), Deadline(time_limit_s)
    subchannels = problem.subchannels
    if shortest_lengths(costs, subchannels).sum() > subchannels:
        return Outcome(None, proved=True)
    return solve_scaled(costs, lambda scaled, unit: Search(problem, scaled, unit, deadline).run())


class Search:
    """Closes in on the optimum from both sides: the best allocation so far, and a bound."""

    def __init__(self, problem: Problem, costs: Floats, unit: float, deadline: Deadline) -> None:
        self.problem, self.costs, self.deadline = problem, costs, deadline
        self.users, self.subchannels = problem.users, problem.subchannels
        self.unit = -unit if problem.maximise else unit  # turns a cost back into an objective
        self.least_saving = NEARLY_ONE / unit if isinstance(problem, MinSubchannels) else 0
        self.best: Blocks | None = None
        self.best_cost, self.slack = np.inf, 0.0
        self.bound = float(costs.min(axis=1).sum())
        self.prices = np.zeros(self.subchannels)  # those that give the bound
        self.lp_solved = self.searched_all = False
        self.steps: list[Step] = []

    def run(self) -> Outcome:
        order = favourite_order(self.costs, self.subchannels)
        columns = self.columns_of(Ordering(self.costs, self.subchannels, order).blocks())
        self.offer(columns)
        if self.best_cost == self.bound:  # each user has its best entry
            self.record_first_round()
            self.lp_solved = True
        elif start := self.first_entries(columns):
            lp, x = self.relax(*start)
            if not self.proved():
                self.round_off(lp.users_by_centre(x))
            if not self.proved():
                self.close_gap()
        return self.outcome()

    def first_entries(self, columns: Ints) -> tuple[Ints, Ints] | None:
        """The owners and columns that the LP starts from; None if there is nothing to solve."""
        if self.best is None:
            return self.first_phase(columns)
        rivals = likely_entries(self.costs, self.subchannels, columns)
        if rivals is None:
            return np.arange(self.users), columns
        self.record_first_round()
        return np.append(np.arange(self.users), rivals[0]), np.append(columns, rivals[1])

    def first_phase(self, columns: Ints) -> tuple[Ints, Ints] | None:
        """Entries on which the LP is feasible, found by leaving out as few users as possible."""
        left_out = np.where(np.isfinite(self.costs), 0.0, np.inf)
        left_out[:, 0] = np.isinf(self.costs[:, 0])
        lp = Programme(left_out, self.subchannels)
        lp.add(np.arange(self.users), columns)
        for state in generate_columns(lp):
            self.searched_all = state.bound > 1e-6  # even in fractions, someone is left out
            if self.searched_all or self.deadline.passed():
                return None
        usable = np.isfinite(self.costs[lp.owners, lp.columns])
        return lp.owners[usable], lp.columns[usable]

    def relax(self, owners: Ints, columns: Ints) -> tuple[Programme, Floats]:
        """Raise the bound to the LP's optimum. Returns that LP and its answer."""
        lp = Programme(self.costs, self.subchannels)
        lp.add(owners, columns)
        for state in generate_columns(lp):
            if state.bound > self.bound:
                self.bound, self.prices = state.bound, state.prices
            self.offer(lp.rounded(state.x))
            self.record_round(state)
            self.lp_solved = state.last or state.value - self.bound <= 1e-11 * abs(state.value)
            if self.lp_solved or self.deadline.passed():
                break
        return lp, state.x

    def round_off(self, order: list[int]) -> None:
        """Turn a fractional answer into whole blocks, by `reorder` from the LP's order.

        Only users who would buy a block at the LP's prices take part. The others get nothing.
        """
        would_buy = self.reduced_costs()[:, 1:].min(axis=1) <= LP_TOLERANCE
        buyers = np.flatnonzero(would_buy).tolist()
        buyers_order = [buyers.index(user) for user in order if would_buy[user]]
        ordering = Ordering(self.costs[buyers], self.subchannels, buyers_order)
        others_cost = self.costs[~would_buy, 0].sum()
        unbeatable_cost = self.bound + self.least_saving
        for _ in ordering.moves():
            if self.deadline.passed() or ordering.cost + others_cost <= unbeatable_cost:
                break
        columns = np.zeros(self.users, dtype=np.intp)
        columns[buyers] = self.columns_of(ordering.blocks())
        self.offer(columns)
        self.record("Reordering the users from the LP's answer gives whole blocks.")

    def close_gap(self) -> None:
        """Search among the entries that could be part of something better.

        An allocation costs at least the bound plus the reduced costs of its entries. So an entry
        can matter only if it lies on a path along the band whose reduced costs fit in the room.
        """
        reduced = self.reduced_costs()
        reduced[dominated(self.costs, self.subchannels)] = np.inf
        excess = least_through(reduced, self.prices)
        reduced[excess >= self.room()] = np.inf
        if not self.least_saving:  # where costs are whole numbers, HiGHS makes quick use of that
            self.search_paths(reduced)
        if not self.searched_all:
            self.search_shortlists(excess)

    def search_paths(self, reduced: Floats) -> None:
        columns, self.searched_all = shortest_allocation(
            reduced, self.prices, self.room(), self.deadline
        )
        self.offer(columns)
        if self.searched_all:
            self.record(
                "A shortest path along the band searches the columns of least reduced cost."
            )

    def search_shortlists(self, excess: Floats) -> None:
        """Solve the BIP on the best entries, and widen the list until the rest cannot matter.

        An allocation that holds an entry costs at least the bound plus that entry's `excess`.
        """
        hopeful = np.flatnonzero(excess < self.room())
        ranked = hopeful[np.argsort(excess.ravel()[hopeful], kind="stable")]
        gaps = excess.ravel()[ranked]
        tried, count = 0, FIRST_SHORTLIST_PER_USER * self.users
        while tried < (useful := int(np.searchsorted(gaps, self.room()))):
            if self.deadline.passed():
                return
            tried, count = min(count, useful), 4 * count
            programme = Programme(self.costs, self.subchannels)
            programme.add(*np.unravel_index(ranked[:tried], excess.shape))
            columns, finished = programme.solve_binary(self.deadline)
            self.offer(columns)
            self.record(f"The BIP is searched on the {tried} most promising columns.")
            if not finished:
                return
        self.searched_all = True

    def reduced_costs(self) -> Floats:
        """How much more each entry costs its user than the cheapest, once prices are paid."""
        paid = priced(self.costs, self.prices)
        return paid - paid.min(axis=1, keepdims=True)

    def room(self) -> float:
        """A better allocation has only entries whose reduced cost is under this."""
        if self.best is None:
            return np.inf
        return self.best_cost - self.bound - max(self.least_saving, self.slack)

    def proved(self) -> bool:
        return self.searched_all or self.room() <= 0

    def columns_of(self, blocks: Blocks) -> Ints:
        return np.array([column_of(block, self.subchannels) for block in blocks])

    def offer(self, columns: Ints | None) -> None:
        """Keep this allocation if it is the best so far."""
        if columns is not None:
            entries = self.costs[np.arange(self.users), columns]
            if (cost := float(entries.sum())) < self.best_cost:
                self.best, self.best_cost = blocks_of(columns, self.subchannels), cost
                self.slack = TOLERANCE * float(abs(entries).sum())  # the entries may cancel

    def record_first_round(self) -> None:
        """With one column for each user, the LP needs no solver: its prices are zero."""
        self.record_round(
            Round(np.ones(self.users), self.prices, self.best_cost, self.bound, False)
        )

    def record_round(self, state: Round) -> None:
        value, bound = (amount(v * self.unit, self.problem.unit) for v in (state.value, self.bound))
        self.record(
            f"Round {len(self.steps) + 1}: on {len(state.x)} columns the LP reaches {value}. "
            f"Prices so far show that nothing can beat {bound}.",
            state.prices,
        )

    def record(self, note: str, prices: Floats | None = None) -> None:
        scores = None if prices is None else prices * abs(self.unit)
        blocks = self.best or (NO_BLOCK,) * self.users
        self.steps.append(
            Step(blocks, note, scores, ("subchannel",), None, "price", self.problem.unit)
        )

    def outcome(self) -> Outcome:
        if self.best is None:
            self.record("No allocation exists." if self.proved() else OUT_OF_TIME)
        else:
            self.record("Nothing better exists: stop." if self.proved() else "Time is up: stop.")
        outcome = Outcome(self.best, self.steps, self.proved(), self.bound * self.unit + 0.0)
        if self.lp_solved:
            outcome.lp_bound, outcome.prices = outcome.bound, self.prices * abs(self.unit)
        return outcome


def dominated(costs: Floats, subchannels: int) -> np.ndarray:
    """Users x patterns: whether a shorter block inside this one is at least as cheap."""
    starts, stops = pattern_edges(subchannels)
    within = cheapest_within(costs, subchannels, np.inf)
    inner = np.minimum(within[:, starts + 1, stops], within[:, starts, stops - 1])
    return (costs >= inner) & (stops > starts)
