"""Attempts to break the general sentences of lesson 13."""

import itertools

import numpy as np
import pytest

import scfdma_kit as sk
from scfdma_kit.exercises.lessons.lesson13 import without_waste

from ..notebooks.definitions import defined_in

lesson = defined_in("13")


@pytest.fixture(scope="module")
def cell():
    return sk.draw_cell(6, 25, seed=0, link_gain_db=25, fading="EVA")


@pytest.fixture(scope="module")
def coded(cell):
    return lesson.slot_bits(cell)


def best(table):
    return sk.solve(sk.TableProblem(table, maximise=True), "exact")


def test_the_table_by_hand_follows_its_rule():
    rates = np.array([[4, 5, 1, 5], [1, 3, 3, 2]])
    table = [[len(b) * min(row[b], default=0) for b in sk.patterns(4)] for row in rates]
    assert table == [[0, 4, 5, 1, 5, 8, 2, 2, 3, 3, 4], [0, 1, 3, 3, 2, 2, 6, 4, 3, 6, 4]]
    assert (best(table).objective, best(table).blocks) == (12, (range(2), range(2, 4)))
    assert best(rates @ sk.pattern_matrix(4)).blocks == (range(4), range(0))
    assert best(np.minimum(table, [[4], [np.inf]])).objective == 10


def test_the_block_and_the_energies_by_hand():
    assert lesson.slot_bits(sk.Cell.from_snr_db(10 * np.log10([[3, 15]]))).table[0, -1] == 425
    cell = sk.Cell.from_snr_db([[10 * np.log10(20)]])  # at 10 mW, so 0.5 mW gives 1
    powers_w = [sk.MinPower(cell, 720 / t).table[0, 1] for t in (1e-3, 2e-3, 4e-3)]
    assert powers_w == pytest.approx([7.5e-3, 1.5e-3, 0.5e-3])


def test_a_block_takes_the_best_scheme_that_its_mmse_sinr_allows(cell, coded):
    lengths = sk.pattern_matrix(25).sum(axis=0)[1:]
    sinr = 2 ** (sk.MaxRate(cell, receiver="mmse").table[:, 1:] / (180e3 * lengths)) - 1
    scheme = np.searchsorted(lesson.EFFICIENCIES, np.log2(1 + sinr / 2))
    expected = np.floor(144 * lengths * np.append(0, lesson.EFFICIENCIES)[scheme])
    assert np.array_equal(coded.table[:, 1:], expected)
    assert not coded.table[3].any()


def test_a_small_charge_only_decides_between_ties(coded):
    lengths = sk.pattern_matrix(25).sum(axis=0)
    for load in [0.1, 0.5, 1]:
        problem = lesson.buffered(coded, load * lesson.QUEUES_BITS)
        plain, charged = best(problem.table), best(without_waste(problem.table, lengths))
        assert sk.check(problem, charged.blocks).objective == plain.objective
        assert sum(map(len, charged.blocks)) <= sum(map(len, plain.blocks))


def test_a_low_snr_does_not_forbid_a_block():
    faded = lesson.slot_bits(sk.Cell.from_snr_db([[40] * 5 + [-200] + [40] * 5]))
    assert faded.table[0, -1] > 0
    assert lesson.avoiding(faded, [5]).table[0, -1] == -np.inf


def test_what_the_holes_cost_with_short_and_with_long_queues(coded):
    def loss(load, start):
        whole = lesson.buffered(coded, load * lesson.QUEUES_BITS)
        cut = lesson.avoiding(whole, [0, 1, *range(start, start + 6), 23, 24])
        return 1 - best(cut.table).objective / best(whole.table).objective

    assert max(loss(load, start) for load in (0.1, 0.5) for start in range(2, 18, 3)) < 0.05
    assert [loss(20, start) for start in (2, 17)] == pytest.approx([0.4] * 2, abs=0.03)
    assert [loss(20, start) for start in range(8, 12)] == pytest.approx([0.5] * 4, abs=0.035)


def test_circuits_change_nothing_if_every_phone_is_on_for_the_same_time(cell):
    plain, with_circuits = (lesson.energies_j(cell, circuit_w)[-1] for circuit_w in (0, 0.1))
    assert best(-plain).blocks == best(-with_circuits).blocks


def test_sending_slowly_saves_transmit_energy(cell):
    sent_j = lesson.energies_j(cell, circuit_w=0)
    assert (sent_j[1:] <= sent_j[:-1]).all()


def test_the_blocks_of_least_energy_are_all_wider_in_our_cell(cell):
    old, new = (best(-lesson.energies_j(cell, circuit_w).min(axis=0)) for circuit_w in (0, 0.1))
    assert all(len(wide) > len(narrow) for narrow, wide in zip(old.blocks, new.blocks, strict=True))


def test_the_fastest_time_is_best_at_100_mw_and_one_between_the_ends_at_2_mw(cell):
    energy_j = lesson.energies_j(cell, circuit_w=0.1)
    assert np.array_equal(energy_j.argmin(axis=0), np.isfinite(energy_j).argmax(axis=0))
    columns = [sk.patterns(25).index(block) for block in best(-energy_j.min(axis=0)).blocks]
    assert 1 + energy_j[:, 3, columns[3]].argmin() == 6
    small_j = lesson.energies_j(cell, circuit_w=0.002)[:, 0, columns[0]]
    assert small_j.min() < min(small_j[0], small_j[-1]) <= small_j.max() < np.inf


def test_users_2_and_0_touch_in_every_optimum_with_buffers(coded):
    queued = lesson.buffered(coded, lesson.QUEUES_BITS)

    def apart(x):
        first, second = (sk.pattern_matrix(25) @ x[user] for user in (2, 0))
        return [first[:-1] + second[1:] <= 1, second[:-1] + first[1:] <= 1]

    assert lesson.solve_with(queued, apart).objective < best(queued.table).objective


def test_no_optimum_with_full_queues_serves_user_3_through_the_relay(cell, coded):
    to_relay = lesson.slot_bits(lesson.link_to(cell.positions_m[3] / 2, cell)).table
    from_relay = lesson.slot_bits(sk.Cell.from_snr_db(np.full((1, 25), 25))).table
    either = np.maximum(coded.table, np.minimum(to_relay, from_relay) // 2)
    table = np.minimum(either, lesson.QUEUES_BITS[:, None]).astype(float)
    most_bits = best(table).objective
    table[3, table[3] == 0] = -np.inf
    assert best(table).objective < most_bits


def test_a_limit_on_grants_by_constraint_by_sets_of_users_and_by_dummy_subchannels():
    rng = np.random.default_rng(0)
    for grants in [1, 2, 3] * 2:
        table = rng.integers(0, 9, (4, 11)) * (np.arange(11) > 0)

        def value(user, block, table=table):
            if block.stop <= 4:
                return table[user, sk.patterns(4).index(block)]
            return 1000 if len(block) == 1 else -np.inf

        wider = sk.TableProblem.from_function(value, 4, 8 - grants, maximise=True)
        sets = itertools.combinations(range(4), grants)
        by_sets = max(best(table[list(users)]).objective for users in sets)
        assert lesson.with_grants(sk.TableProblem(table, True), grants).objective == by_sets
        assert best(wider.table).objective - 1000 * (4 - grants) == by_sets


def test_the_count_of_grants_can_jump_past_the_limit_as_the_charge_rises():
    lengths = sk.pattern_matrix(3).sum(axis=0)
    table = np.array([30 * (lengths == 3), *[16 * (lengths == 1)] * 3])
    charged = (best(table - charge * (lengths > 0)) for charge in np.arange(0.5, 32))
    assert {sum(map(bool, result.blocks)) for result in charged} == {3, 1, 0}
