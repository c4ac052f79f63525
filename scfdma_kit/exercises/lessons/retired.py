"""Checks that no lesson sets today. Students still have the released notebooks that do."""

from typing import Any

import numpy as np

from ...model.cell import Cell
from ...model.channel import draw_cell
from ...model.infeasibility import shortest_lengths
from ...model.patterns import NO_BLOCK, pattern_count, pattern_matrix
from ...model.problems import MinPower, MinSubchannels
from ...model.validation import Floats, Ints
from ...solvers.mui import neighbourhood_mean
from ...solvers.whole_blocks import regret
from ..marking import Rng, Wrong, drawing, exercise, numbers_in, question, same, shown
from ..marking.calling import SOLVERS
from .lesson01 import SCALE_HINT, _burst, _mapping, _symbols
from .lesson05 import INF
from .lesson06 import LTE_HZ, _block, _rate_and_slope, newton_loop
from .lesson07 import _rewards
from .lesson08 import X
from .lesson09 import NAN, _costs
from .lesson10 import _profits, price_bound
from .lesson11 import _block_snr
from .lesson12 import PASSED, objective_of, passing_score, rate_contest


def _spread_burst(rng: Rng, size: int) -> tuple[Any, Ints]:
    subcarriers, samples = _mapping(rng, size)
    values = np.fft.fft(_symbols(rng, len(subcarriers)), norm="ortho")
    return _burst(values, subcarriers, samples), subcarriers


@exercise(
    "receiver",
    released="1.2",
    draw=_spread_burst,
    slips={
        "Those are the values on the subcarriers. They are still spread.": (
            lambda samples, subcarriers: np.fft.fft(samples, norm="ortho")[subcarriers]
        ),
        SCALE_HINT: lambda samples, subcarriers: np.fft.ifft(np.fft.fft(samples)[subcarriers]),
    },
    hint="Undo the last step first: which transform takes samples back to subcarriers? "
    'Give both transforms norm="ortho".',
)
def receive(samples: Any, subcarriers: Ints) -> Any:
    return np.fft.ifft(np.fft.fft(samples, norm="ortho")[subcarriers], norm="ortho")


def _infeasible_table(rng: Rng, size: int) -> tuple[Floats, int]:
    """Every usable block holds one subchannel. As past the knee, a longer one may be unusable."""
    users, subchannels = drawing.band(rng, size, most_users=4, widest=24)
    matrix = pattern_matrix(subchannels)
    kept = rng.random((users + 1, matrix.shape[1])) < drawing.pick(rng, 1, 0.6, 0.3)
    table = np.where(kept & (matrix[rng.integers(subchannels)] > 0), matrix.sum(axis=0), INF)
    if rng.random() < 0.2:  # a user whose target is zero
        table = rng.permutation(np.vstack([table, matrix.sum(axis=0)]))
    return table, subchannels


@exercise(
    "kind-of-infeasibility",
    released="5.2",
    cases=[
        (np.array([[INF, INF]]), 1),
        (np.array([[INF, 1], [INF, INF]]), 1),
        (np.array([[INF, 1, INF, INF]] * 2), 2),
    ],
    draw=_infeasible_table,
    hint="Add up the users' cheapest entries, and compare the sum with the band. Past the knee, "
    "a block may be usable although the whole band is not.",
)
def kind_of_infeasibility(table: Floats, subchannels: int) -> str:
    needed = table.min(axis=1).sum()
    return "alone" if needed == INF else "band" if needed > subchannels else "collision"


def _guess(rng: Rng, size: int) -> tuple[float, Floats, float]:
    snr_per_w, target_bps = _block(rng, size, LTE_HZ)
    guess_w = drawing.pick(rng, *newton_loop(snr_per_w, target_bps, LTE_HZ))
    return float(f"{guess_w * drawing.pick(rng, 1, 1.2):.3g}"), snr_per_w, target_bps


@exercise(
    "newton-step",
    released="6.2",
    cases=[(0, np.array([1e3]), 180e3), (1e-3, np.array([1e3]), 360e3)],
    draw=_guess,
    hint="The step is (target - rate) / slope. The slope has a 1 / ln 2, from the logarithm, and "
    "a 1 / L, from the chain rule.",
    rtol=1e-4,
)
def newton_step(power_w: float, gains_per_w: Floats, target_bps: float) -> float:
    rate_bps, slope = _rate_and_slope(power_w, gains_per_w, LTE_HZ)
    return power_w + (target_bps - rate_bps) / slope


def _wide_ranging_table(rng: Rng, size: int) -> tuple[Floats]:
    """Each user's cheapest block is a subchannel of its own, so the optimum is their sum."""
    users = drawing.whole(rng, 1, size)
    count = pattern_count(users + 1)
    decades = rng.uniform(-12, -2, (drawing.pick(rng, 1, users), 1)).round() * np.ones((users, 1))
    table_w = 10 ** rng.uniform(decades, -2, (users, count)).round()
    table_w[(rng.random(table_w.shape) < 0.3) | (np.arange(count) == 0)] = INF
    table_w[range(users), 1 + rng.permutation(users)] = 10 ** decades[:, 0]
    return (table_w,)


def _judge_scale(given: Any, optimum_w: float, _: Floats) -> None:
    remedy = "Return one positive, finite number of watts. Some entries are infinite."
    scale_w = float(numbers_in(given, 0, remedy))
    if not 0 < scale_w < INF:
        raise Wrong("A table cannot be divided by that.", remedy)
    if not 0.1 * (1 - 1e-9) <= optimum_w / scale_w <= 1e6 * (1 + 1e-9):
        raise Wrong(
            f"Divided by that, the optimum is {optimum_w / scale_w:.3g}.",
            "No fixed number suits every table, and neither the largest entry nor the smallest "
            "says much about the optimum. Which entries is it likely to pick?",
        )


@exercise(
    "table-scale",
    released="6.4",
    cases=[(np.array([[INF, 1e-12, 3e-12, 2e-12], [INF, INF, 0.01, 0.02]]),)],
    draw=_wide_ranging_table,
    hint="Take the number from the table.",
    judge=_judge_scale,
    forbids=SOLVERS,
)
def table_scale(table_w: Floats) -> float:
    return float(table_w.min(axis=1).sum())


def _position(rng: Rng, size: int) -> tuple[Floats, list[range]]:
    users, subchannels = drawing.band(rng, size, widest=20)  # the exercise stays below the knee
    rates_mbps = drawing.numbers(rng, (users, subchannels), 1) * drawing.pick(rng, 1, 1, 0.125)
    return rates_mbps, drawing.allocation(rng, users, subchannels)


@exercise(
    "best-offer",
    released="7.2",
    cases=[
        (np.array([[1, 2], [3, 1]]), [NO_BLOCK, NO_BLOCK]),
        (np.array([[1, 9, 2], [3, 8, 4]]), [range(1, 2), NO_BLOCK]),
        (np.array([[9, 2, 8]]), [range(1)]),
        (np.array([[8, 2, 9]]), [range(2, 3)]),
        (np.array([[1, 5], [5, 1]]), [NO_BLOCK, NO_BLOCK]),
        (np.array([[4, 9, 4]]), [range(1, 2)]),
        (np.array([[3, 1], [1, 3]]), [range(1), range(1, 2)]),
    ],
    draw=_position,
    hint="Return (user, subchannel) for the best offer, or None if there is no offer. A range does "
    "not include its stop. A tie goes to the lowest user, and then to the lowest subchannel.",
)
def best_offer(rates_mbps: Floats, blocks: list[range]) -> tuple[int, int] | None:
    free = sorted(set(range(rates_mbps.shape[1])).difference(*blocks))
    offers = [
        (user, k)
        for user, block in enumerate(blocks)
        for k in free
        if not block or k in (block.start - 1, block.stop)
    ]
    return max(offers, key=rates_mbps.__getitem__, default=None)


@exercise(
    "opening-scores",
    released="7.3",
    cases=[(np.array([[3.0, 6, 12]]),)],
    draw=_rewards,
    hint="Average along each user's row, over k - 1, k and k + 1. At an edge, only two exist.",
)
def opening_scores(rewards: Floats) -> Floats:
    return neighbourhood_mean(rewards)


def _table_and_matrix(rng: Rng, size: int) -> tuple[Floats, Ints]:
    """Lengths or powers. Every user has a usable pattern, but they need not all fit."""
    users, subchannels = drawing.band(rng, size, widest=24)
    A_m = pattern_matrix(subchannels)
    lengths, shape = A_m.sum(axis=0), (users, A_m.shape[1])
    costs = drawing.pick(rng, lengths * np.ones(shape), drawing.numbers(rng, shape, 1) * 1.0)
    usable = rng.random(shape) < drawing.pick(rng, 0, 0.3, 0.8)
    usable &= lengths >= rng.integers(1, 4, (users, 1))
    for user in np.flatnonzero(~usable.any(axis=1)):
        usable[user, rng.integers(1, shape[1])] = True
    return np.where(usable, costs * drawing.pick(rng, 1, 2.0**-30), X), A_m


def _turn(rng: Rng, size: int) -> tuple[Floats, list[int], Ints]:
    costs, A_m = _table_and_matrix(rng, size)
    waiting = rng.permutation(len(costs))[: drawing.whole(rng, 1, len(costs))]
    for user in set(range(len(costs))) - set(waiting):  # a served user may have nothing left
        costs[user] = drawing.pick(rng, costs[user], X)
    return costs, sorted(waiting.tolist()), A_m


def _judge_turn(given: Any, right: tuple[Any, ...], *_: Any) -> None:
    hints = {
        "user": "Compare the regrets of the waiting users only, and return a user's own number. "
        "Equal costs count separately, and a tie goes to the lowest user.",
        "pattern": "The user takes its cheapest pattern, and the first of them if several tie.",
        "table": "Remove, in every row, each pattern that shares even one subchannel with the "
        "chosen one. What does the product of two columns of A_m count?",
    }
    if not isinstance(given, list | tuple) or len(given) != 3:
        raise Wrong("That is not three things.", "Return (user, j, table).")
    for (part, hint), yours, ours in zip(hints.items(), given, right, strict=True):
        if not same(yours, ours):
            raise Wrong(f"The {part} should be {shown(ours)}.", hint)


@exercise("serve-next", released="8.2", draw=_turn, judge=_judge_turn, hint="Follow BMNS-1.")
def serve_next(costs: Floats, waiting: list[int], A_m: Ints) -> tuple[int, int, Floats]:
    user = waiting[regret(costs[waiting]).argmax()]
    j = int(costs[user].argmin())
    return user, j, np.where(A_m[:, j] @ A_m > 0, X, costs)


@exercise(
    "caps",
    released="8.3",
    cases=[
        (np.array([[X, 1, 2, 3], [X, 2, 1, 3]]), pattern_matrix(2)),
        (np.array([[X, X, X, X, 4, 5, 6], [X, 1, 2, 3, 4, 5, 6]]), pattern_matrix(3)),
        (np.array([[X, 9, X, X, 4, X, 2], [X, X, X, 8, X, 3, 5]]), pattern_matrix(3)),
    ],
    draw=_table_and_matrix,
    hint="A cap is K less the other users' shortest lengths, even where that is below 1. "
    "The shortest usable pattern need not be the cheapest.",
)
def caps(costs: Floats, A_m: Ints) -> Floats:
    shortest = shortest_lengths(costs, len(A_m))
    return len(A_m) - (shortest.sum() - shortest)


def _costs_and_level(rng: Rng, size: int) -> tuple[Floats, float]:
    costs = _costs(rng, drawing.whole(rng, 1, size**2))
    return costs, drawing.pick(rng, 0, 12.5, 99, *costs[np.isfinite(costs)][:4].tolist())


@exercise(
    "cdf-point",
    released="9.1",
    cases=[(np.array([10.0, 14]), 10), (np.array([10, NAN]), 12), (np.array([NAN, NAN]), 25)],
    slips={
        "A cost equal to the level counts.": lambda costs, level: np.mean(costs < level),
        "A cell with no allocation is below no level, but it is still one of the cells.": (
            lambda costs, level: np.sum(costs <= level) / np.isfinite(costs).sum()
        ),
    },
    draw=_costs_and_level,
    hint="Count the cells at or below the level, and give a share from 0 to 1.",
)
def cdf_point(costs: Floats, level: float) -> float:
    return float(np.mean(costs <= level))


def _totals_and_stretches(rng: Rng, size: int) -> tuple[Floats, Floats]:
    """The new user's rewards are any table, since past the knee they are no sum of rates."""
    edges = drawing.band(rng, size, widest=24)[1] + 1
    best = np.append(0.0, drawing.numbers(rng, edges - 1).cumsum())
    rewards = np.triu(drawing.numbers(rng, (edges, edges), 0, 3 * edges), 1)
    within = np.maximum.accumulate(np.maximum.accumulate(rewards, axis=1)[::-1])[::-1]
    return best, np.where(np.tri(edges, k=-1), -np.inf, within)


def _updated_in_place(best: Floats, within: Floats) -> Floats:
    for edge in range(len(best)):
        best[edge] = (best + within[:, edge]).max()
    return best


@exercise(
    "add-user",
    released="10.2",
    slips={
        "Build a new array. If `best` changes while you read it, the new user gets two blocks.": (
            _updated_in_place
        )
    },
    draw=_totals_and_stretches,
    hint="For each right edge b, take the largest best[a] + within[a, b] over the left edges a. "
    "They are the rows of `within`, and a = b is one of them.",
)
def add_user(best: Floats, within: Floats) -> Floats:
    return np.asarray((best[:, None] + within).max(axis=0))


@exercise(
    "mmse-rate",
    released="11.3",
    cases=[(np.array([1.0]),), (np.array([3.0, 3.0]),)],
    draw=_block_snr,
    hint="Average 1 / (1 + snr) over the block: one over that mean is already 1 + SINR. "
    "Every subchannel of the block carries 180e3 * log2(1 + SINR) bit/s.",
)
def mmse_rate_bps(snr: Floats) -> float:
    return float(-len(snr) * 180e3 * np.log2(np.mean(1 / (1 + snr))))


def _one_slot(rng: Rng, size: int) -> tuple[Floats, Floats, int]:
    while True:  # the exercise promises that there are no ties
        averages, rates = (drawing.numbers(rng, size, 1, 20) for _ in range(2))
        if np.isclose(rates / averages, max(rates / averages)).sum() == 1:
            return averages, rates, drawing.pick(rng, 1, 2, 5, 20, 100)


@exercise(
    "fair-slot",
    released="11.4",
    draw=_one_slot,
    hint="The winner has the largest rate over average. Then every average moves 1 / memory_slots "
    "of the way to what its user got in this slot, which is 0 for all but the winner.",
)
def after_one_slot(averages_mbps: Floats, rates_mbps: Floats, memory_slots: int) -> Floats:
    wins = np.arange(len(rates_mbps)) == np.argmax(rates_mbps / averages_mbps)
    return averages_mbps + (wins * rates_mbps - averages_mbps) / memory_slots


@question("reach-80", released="12.3")
def reach_80(answer: Any) -> str:
    hint = (
        "Open your worst cell on the leaderboard. Is each user's block where its row is dark? "
        "A reward is weight times rate. Let the best match of a user and a block choose first."
    )
    return PASSED.format(passing_score(answer, rate_contest, "the contest", 80, hint, SOLVERS))


TURN_CONTESTS = {
    "MinSubchannels on 10 users": lambda rng: MinSubchannels(draw_cell(10, 25, rng, 20)),
    "MinPower on 10 users": lambda rng: MinPower(draw_cell(10, 25, rng, 20)),
}


@question("take-turns", released="12.4")
def take_turns(answer: Any) -> str:
    # No room for the second user; a user out of reach; two who like the same subchannel.
    for snr_db in ([[10], [10]], [[10, 10], [-40, -40]], [[20, 10], [10, -40]]):
        for kind in (MinSubchannels, MinPower):
            problem = kind(Cell.from_snr_db(snr_db))
            objective_of(answer, problem, shown(problem), SOLVERS)
    hint = "The order matters. Whose cheapest entry is largest, and what does it lose by waiting?"
    scores = [
        passing_score(answer, make_problem, name, 95, hint, SOLVERS)
        for name, make_problem in TURN_CONTESTS.items()
    ]
    return "No rule is broken. You score {:.1f}% on subchannels, {:.1f}% on power.".format(*scores)


Stack = list[tuple[int, range, float]]


def _pair_and_stack(rng: Rng, size: int) -> tuple[int, range, float, Stack]:
    def pair() -> tuple[int, range, float]:
        amount = drawing.numbers(rng, 1, 1).item()
        return drawing.whole(rng, 0, 1 + size // 3), drawing.block(rng, 2 + size), amount

    return *pair(), sorted((pair() for _ in range(rng.integers(size + 1))), key=lambda p: p[1].stop)


@exercise(
    "residual",
    released="12.2",
    draw=_pair_and_stack,
    hint="Two pairs conflict if they have the same user, or share a subchannel. Blocks that only "
    "touch do not. Subtract each conflicting residual once; the result may be negative.",
    atol=1e-9,
)
def residual(user: int, block: range, reward: float, stack: Stack) -> float:
    return reward - sum(paid for m, held, paid in stack if m == user or set(block) & set(held))


def _rewards_and_prices(rng: Rng, size: int) -> tuple[Floats, Floats]:
    users, subchannels = drawing.band(rng, size, widest=24)
    rewards = drawing.numbers(rng, (users, pattern_count(subchannels)), 0, 20)
    rewards[:, 0] = 0
    return rewards, drawing.numbers(rng, subchannels) * drawing.pick(rng, 0, 1, 1, 1, 5)


@exercise(
    "price-bound",
    released="10.1",
    draw=_rewards_and_prices,
    slips={
        "Those are the users' profits. The price of the whole band is missing.": (
            lambda rewards, prices: _profits(rewards, prices).max(axis=1).sum()
        ),
        "A user need not buy at a loss: it may take the empty pattern.": (
            lambda rewards, prices: prices.sum() + _profits(rewards, prices)[:, 1:].max(1).sum()
        ),
    },
    hint="A pattern's price adds up its subchannels' prices. Each user takes its best profit.",
)
def bound_from_prices(rewards: Floats, prices: Floats) -> float:
    return price_bound(rewards, prices)
