"""Attempts to break the general sentences of lesson 12."""

import itertools
from contextlib import suppress
from functools import partial

import numpy as np
import pytest

import scfdma_kit as sk
from scfdma_kit.display.lessons.lesson12_proof import _pairs, _payers, _stack
from scfdma_kit.exercises.lessons.lesson08 import caps_by_saving
from scfdma_kit.exercises.lessons.lesson12 import _trials, power_contest, rate_contest

from ..notebooks.definitions import defined_in
from ..notebooks.exercises import answers_of
from ..notebooks.kernels import NOTEBOOKS

lesson = defined_in("12")


def owners(result):
    return [next(m for m, block in enumerate(result.blocks) if k in block) for k in range(5)]


def totals_mbps(metric_mbps, *methods):
    problem = lesson.problem_from(metric_mbps)
    return [round(sk.solve(problem, method).objective, 6) for method in methods]


def test_the_three_classics_on_the_example():
    example = lesson.problem_from([[7, 1, 5, 9, 4], [1, 2, 6, 7, 8], [3, 6, 1, 6, 4]])
    found = [owners(sk.solve(example, method)) for method in ["fme", "rme", "riding_peaks"]]
    assert found == [[2, 2, 1, 0, 0], [2, 2, 2, 0, 1], [2, 2, 0, 0, 1]]


def test_up_to_the_knee_riding_peaks_is_mui1():
    for seed in range(25):
        problem = sk.MaxRate(sk.draw_cell(4, 20, seed), np.random.default_rng(seed).random(4))
        assert sk.solve(problem, "riding_peaks").blocks == sk.solve(problem, "mui1").blocks


def test_the_spike_traps_all_three_but_not_local_ratio():
    methods = ["exact", "local_ratio", "fme", "rme", "riding_peaks"]
    assert totals_mbps([[12] + [9] * 7, [1, 10] + [1] * 6], *methods) == [75, 75, 28, 28, 28]


def test_the_hand_cases_of_local_ratio():
    stack = _stack(lesson.problem_from([[4, 1, 3], [3, 5, 1]]))
    assert [pair[:2] for pair in stack] == [(0, range(1)), (1, range(1, 2)), (1, range(1, 3))]
    assert [pair.mbps for pair in stack] == pytest.approx([4, 5, 1])
    assert totals_mbps([[4, 1, 3], [3, 5, 1]], "local_ratio", "exact") == [10, 11]
    assert totals_mbps([[20, 1, 18], [19, 1, 1], [1, 20, 1]], "local_ratio", "exact") == [41, 57]


def test_each_step_of_the_proof_holds_past_the_knee_and_under_any_sizes_and_receiver():
    rng = np.random.default_rng(0)
    for trial in range(120):
        cell = sk.Cell(rng.uniform(-10, 30, (rng.integers(1, 5), 7)), [0.2, 0.02][trial % 2])
        rules = [{}, {"receiver": "mmse"}, {"sizes": [2, 3]}][trial % 3]
        problem = sk.MaxRate(cell, rng.random(cell.users), **rules)
        stack, best = _stack(problem), _pairs(problem, "exact")
        paying = [payer for pair in best for payer in _payers(pair, stack)]
        assert all(paying.count(pair) <= 2 for pair in stack)
        for pair in best:
            assert sum(payer.mbps for payer in _payers(pair, stack)) >= pair.mbps - 1e-9
        answer = _pairs(problem, "local_ratio")
        assert sum(pair.mbps for pair in answer) >= sum(pair.mbps for pair in stack) - 1e-9


def test_on_other_cells_too_the_weights_decide_the_ranking():
    def lead_and_width(make_problem):
        leads, widths = [], []
        for trial in range(40):
            problem = sk.trial_problem(make_problem, trial, seed=2)
            best, one, mui2 = (sk.solve(problem, m) for m in ["exact", lesson.one_user, "mui2"])
            leads.append((one.objective - mui2.objective) / best.objective)
            widths.append(sum(sorted(map(len, best.blocks))[-2:]) / 25)
        return np.mean(leads) / (np.std(leads, ddof=1) / np.sqrt(40)), np.mean(widths)

    ours, papers = map(lead_and_width, [lesson.contest, lesson.papers_contest])
    assert ours[0] < -1.96 < 1.96 < papers[0]  # in standard errors
    assert ours[1] < 0.5 < 0.75 < papers[1]  # the band that the two widest blocks hold


def test_moving_borders_cannot_improve_the_31():
    rates = np.array([[7, 1, 5, 9, 4], [1, 2, 6, 7, 8], [3, 6, 1, 6, 4]])
    assert totals_mbps(rates, "fme", "rme", "riding_peaks", "exact") == [28, 27, 31, 34]
    borders = itertools.combinations_with_replacement(range(6), 2)
    totals = {(a, b): sum([*rates[2, :a], *rates[0, a:b], *rates[1, b:]]) for a, b in borders}
    assert totals[2, 4] == max(totals.values()) == 31
    assert [totals[1, 4], totals[3, 4], totals[2, 3], totals[2, 5]] == [26, 27, 29, 27]


def fme_from_the_page(metric):
    first, peak = np.unravel_index(metric.argmax(), metric.shape)
    owners, padded = {peak: first}, np.pad(metric[first], 1)
    sides = [range(peak - 1, -1, -1), range(peak + 1, metric.shape[1])]
    for side in sides if padded[peak] >= padded[peak + 2] else sides[::-1]:
        current = first
        for k in side:
            waiting = [m for m in range(len(metric)) if m not in owners.values()]
            owners[k] = current = max([current, *waiting], key=metric[:, k].__getitem__)
    return owners


def rme_from_the_page(metric):
    owners, waiting, free = {}, list(range(len(metric))), list(range(metric.shape[1]))
    while waiting and free:
        user, peak = max(itertools.product(waiting, free), key=metric.__getitem__)
        waiting.remove(user)
        for k, step in [(peak, -1), (peak + 1, 1)]:
            while k in free and not (metric[waiting, k] > metric[user, k]).any():
                owners[k] = user
                free.remove(k)
                k += step
    while free:
        beside = sorted((owners[n], k) for k in free for n in (k - 1, k + 1) if n in owners)
        user, k = max(beside, key=metric.__getitem__)
        owners[k] = user
        free.remove(k)
    return owners


def test_the_pseudocode_of_fme_and_rme_is_the_package_ties_included():
    rng = np.random.default_rng(0)
    for _ in range(100):
        metric = rng.integers(1, 7, (rng.integers(1, 5), rng.integers(1, 9)))
        for name, typed in [("fme", fme_from_the_page), ("rme", rme_from_the_page)]:
            blocks = sk.solve(lesson.problem_from(metric), name).blocks
            assert typed(metric) == {k: m for m, block in enumerate(blocks) for k in block}


def score_pct(make_problem, method):
    """As on the leaderboard. A method that breaks a rule scores 0 in that cell."""
    scores = []
    for problem, best in _trials(make_problem):
        if best:
            found = 0
            with suppress(sk.BrokenRule):
                found = sk.solve(problem, method).objective or 0
            scores.append(100 * min(found, best) / max(found, best))
    return np.mean(scores)


def worked_solution(name, entry):
    scope = dict(vars(lesson))
    exec(answers_of(next(p for p in NOTEBOOKS if p.name.startswith("12")))[name].solution, scope)
    return scope[entry]


def test_the_checks_hold_the_contests_of_the_page():
    for page, check in [(lesson.contest, rate_contest), (lesson.power_contest, power_contest)]:
        assert np.array_equal(sk.trial_problem(page, 3).table, sk.trial_problem(check, 3).table)


def test_no_scheduler_of_the_course_reaches_95_and_the_solution_has_room():
    seven = defined_in("07")
    typed = ["mui1", "mui2", "fme", "rme", "riding_peaks", "local_ratio"]
    pasted = [partial(seven.mui, use_neighbours=choice) for choice in (False, True)]
    pasted += [seven.one_user, lesson.my_method, worked_solution("reach-80", "entry")]

    def best_of_all(problem):
        return max((sk.solve(problem, name) for name in typed), key=lambda r: r.objective)

    assert max(score_pct(rate_contest, method) for method in typed + pasted) < 93
    assert score_pct(rate_contest, best_of_all) < 95
    assert round(score_pct(rate_contest, worked_solution("reach-95", "entry")), 1) == 95.9


def border_jumps(blocks):
    for m, n in itertools.permutations(range(len(blocks)), 2):
        if blocks[m] and blocks[n] and blocks[m].stop == blocks[n].start:
            start, stop = blocks[m].start, blocks[n].stop
            for border in range(start, stop + 1):
                yield changed(blocks, {m: range(start, border), n: range(border, stop)})


def newcomers(blocks):
    for m, n in itertools.permutations(range(len(blocks)), 2):
        for cut in range(len(blocks[m])) if not blocks[n] else ():
            low, high = blocks[m][:cut], blocks[m][cut:]
            yield from (changed(blocks, {m: low, n: high}), changed(blocks, {m: high, n: low}))


def changed(blocks, new):
    return [new.get(user, block) for user, block in enumerate(blocks)]


def searched_pct(*kinds):
    def moves(blocks):
        return [moved for kind in kinds for moved in kind(blocks)]

    def entry(problem):
        return lesson.local_search(problem, sk.solve(problem, "mui2").blocks, moves)

    return score_pct(rate_contest, entry)


def test_the_move_that_is_shown_falls_short_and_each_next_move_that_is_named_passes():
    assert searched_pct(lesson.border_moves) < 95
    assert searched_pct(lesson.border_moves, border_jumps) > 95
    assert searched_pct(lesson.border_moves, newcomers) > 95
    assert round(searched_pct(worked_solution("reach-95", "my_moves"), border_jumps), 1) == 96.5


def test_border_moves_are_legal_keep_the_order_and_serve_no_new_user():
    def order(blocks):
        return sorted((m for m, block in enumerate(blocks) if block), key=lambda m: blocks[m].start)

    for problem, _ in _trials(rate_contest)[:5]:
        start = sk.solve(problem, "mui2").blocks
        for moved in lesson.border_moves(start):
            sk.check(problem, moved)
            assert order(moved) == [m for m in order(start) if moved[m]]


def test_a_search_with_no_move_to_make_returns_its_start():
    assert lesson.with_borders(lesson.problem_from([[1, 2, 3]])) == (range(3),)


def test_no_scheduler_of_the_course_reaches_80_on_wide_blocks_and_the_solution_has_room():
    eight = defined_in("08")

    def by_saving(problem):
        lengths = sk.pattern_matrix(problem.subchannels).sum(axis=0)
        least_w = [problem.table[:, lengths <= cap].min(axis=1) for cap in range(lengths[-1] + 1)]
        caps = caps_by_saving(np.transpose(least_w))
        return eight.serve(problem, eight.capped(problem, caps), eight.regret)

    names = "bmns1 bmns2 bmtp in_turn rescued weak_seated_first weakest_first no_caps shared_caps"
    pasted = [getattr(eight, name) for name in names.split()] + ["mpd", "bmtp", by_saving]
    pasted += [
        lesson.my_method,
        lesson.my_power,
        worked_solution("take-turns", "take_turns"),
    ]
    assert max(score_pct(power_contest, method) for method in pasted) < 75
    assert round(score_pct(power_contest, worked_solution("wide-blocks", "power_entry"))) == 89
