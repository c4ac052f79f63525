"""What a student earns in an exam by studying old keys, without calculating."""

import functools
import re
from collections import Counter, defaultdict
from itertools import combinations
from typing import NamedTuple

import pytest

from . import sitting
from .papers import NAMES, given, plain, printed, results

SEEDS = range(120)
NUMBER = r"-?\d+(?:\.\d+)?"


class Step(NamedTuple):
    wordings: tuple  # by which a student can tell cases apart: none, the question's, the part's
    answer: tuple
    copies: dict  # from each printed number to the places at which it stands


def masked(text):
    return re.sub(NUMBER, "#", text)


def remembered(result):
    """A formula counts as known if only its numbers change."""
    if re.fullmatch(NUMBER, result):
        return float(result)
    return masked(result) if re.search(r"x\d", result) else result


def steps_of(key):
    stem, *parts = key.split('<div class="row ask">')
    for part in parts:
        ask, *steps = part.split('<div class="row step">')
        texts, copies = [plain(stem), plain(ask)], defaultdict(list)
        for which, text in enumerate(texts):
            for place, number in enumerate(re.findall(NUMBER, text)):
                copies[float(number)].append((which, place))
        wordings = ("", *map(masked, texts))
        yield from (Step(wordings, tuple(map(remembered, results(s))), copies) for s in steps)


@functools.cache
def marks(name):
    """For each mark of a kind, its step in every draw."""
    return list(zip(*(steps_of(printed(name, seed)[1]) for seed in SEEDS), strict=True))


def best_guess(steps):
    """How many of these steps one guess earns. Each result is guessed as a constant, or as a
    copy of the number at one place. A step with nothing in bold is always earned."""
    ways = [[{value, *step.copies.get(value, [])} for value in step.answer] for step in steps]
    size = Counter(map(len, ways)).most_common(1)[0][0]
    ways = [way for way in ways if len(way) == size]
    counts = [Counter(guess for way in ways for guess in way[n]) for n in range(size)]
    guesses = [max(sorted(count, key=str), key=count.get) for count in counts]
    right = sum(all(map(set.__contains__, way, guesses)) for way in ways)
    return max(right, *Counter(step.answer for step in steps).values())


def chance(steps):
    """How often the best guess for each wording earns a mark. One key teaches it that guess."""
    earned = []
    for which in range(3):
        groups = defaultdict(list)
        for step in steps:
            groups[step.wordings[which]].append(step)
        if which == 0 or len(groups) > 1:
            earned.append(sum(best_guess(group) - 1 for group in groups.values()))
    return max(earned) / (len(steps) - 1)


@functools.cache
def chances(name):
    return list(map(chance, marks(name)))


def safe(name):
    """The marks that are the same in every draw, or in two draws of three."""
    return sum(chance > 2 / 3 for chance in chances(name))


@pytest.mark.parametrize("name", NAMES)
def test_memory_earns_at_most_a_third_of_a_kind(name):
    assert safe(name) <= len(marks(name)) / 3
    assert sum(chances(name)) <= len(marks(name)) / 3


def test_at_most_a_tenth_of_all_marks_are_safe_and_luck_adds_little():
    total = sum(len(marks(name)) for name in NAMES)
    assert sum(map(safe, NAMES)) <= total / 10
    assert sum(sum(chances(name)) for name in NAMES) <= total / 5


def twins(name):
    """The share of pairs of draws in which one's key earns most of the other's marks."""
    draws = [[step.answer for step in steps] for steps in zip(*marks(name), strict=True)]
    shared = [sum(map(tuple.__eq__, *pair)) / len(pair[0]) for pair in combinations(draws, 2)]
    return sum(share > 0.6 for share in shared) / len(shared)


@pytest.mark.parametrize("name", NAMES)
def test_a_question_from_practice_seldom_comes_up_again(name):
    assert twins(name) < 1 / 200


def test_the_guesser_sees_through_a_copied_number_a_rare_change_and_a_telling_word():
    def chance_of(ask, step):
        key = '<div class="row ask">{}<div class="row step">{}'
        return chance([next(steps_of(key.format(ask(n), step(n)))) for n in SEEDS])

    assert chance_of(str, lambda n: f"Reason: there are {n * n}.") == 1
    assert chance_of(str, lambda n: f"<b>No</b>, since there are <b>{n}</b>.") == 1
    assert chance_of(str, lambda n: "<b>No</b>" if n % 10 else "<b>Yes</b>") > 0.85
    assert chance_of(lambda n: "ab"[n % 2], lambda n: f"<b>{n % 2}</b>") > 0.95
    assert chance_of(str, lambda n: f"<b>{n * n + 200}</b>") == 0


@pytest.mark.parametrize("name", NAMES)
def test_no_verdict_is_nearly_always_the_same(name):
    has_root = name == "branch_and_bound"  # a legal root would have no branches
    for steps in marks(name)[has_root:]:
        words = [[w for w in step.answer if re.fullmatch("[A-Za-z ]+", str(w))] for step in steps]
        verdict, count = Counter(map(tuple, words)).most_common(1)[0]
        assert not verdict or count < 0.7 * len(steps), verdict


@functools.cache
def keys(name):
    return [plain(printed(name, seed)[1]) for seed in SEEDS]


# A kind, a pattern that finds a choice in its key, and how many answers that choice has.
CHOICES = [
    ("papr", r"Without spreading.*?burst is (\w+)", 2),
    ("papr", r"With spreading.*?burst is (\w+)", 2),
    ("link_budget", r"It needs more (\w+)", 2),
    ("link_budget", r"of (\d+) kHz", 3),
    ("past_the_knee", r"It carries (\w+\. Reason: \w+)", 3),
    ("patterns_and_ax", r"(\d) users share", 3),
    ("patterns_and_ax", r"share (\d) subchannels", 5),
    ("patterns_and_ax", r"Broken: (?:row \d \((a clash))?", 2),
    ("patterns_and_ax", r"Broken: (?:.*(patterns, and not 1))?", 2),
    ("programme", r"(together|no more|only if|gets at least|times|either)", 6),
    ("programme", r"\(c\).*?so it (\w+)", 2),
    ("programme", r"\(d\).*?so it (\w+)", 2),
    ("programme", r"It is (exactly|at \w+)", 3),
    *[("branch_and_bound", rf"{name}: .*?this is (\w+)", 2) for name in "ABC"],
    *[("branch_and_bound", rf"lies in (?:[ABC, ]*({name}))?", 2) for name in "ABC"],
    ("branch_and_bound", r"Split (none|)", 2),
    *[("branch_and_bound", rf"Split (?:[ABC, ]*({name}))?", 2) for name in "ABC"],
    *[("infeasibility", rf"\({part}\).*?verdict is (\w+)", 4) for part in "abc"],
    ("newton", r"The (\w+) is cheaper", 2),
    ("newton", r"is broken: (\w+)", 3),
    ("mui", r"Move 1: user (\d)", 2),
    ("mui", r"of (MUI-\d), which", 2),
    ("interval", r"It shows (\w+)", 3),
    *[("regret", rf"(?:.*? takes the block){{{n}}}.*?User (\d) takes", 3) for n in range(3)],
    ("regret", r"optimality is (\w+)", 2),
    ("regret", r"(Yes|No)[.:]", 2),
    ("prices_as_proof", r"price of subchannel (\d)", 3),
    ("prices_as_proof", r"optimality is (\w+)", 2),
    ("proportional_fair", r"user (\d) sends", 3),
    ("proportional_fair", r"\(d\).*user (\d) sends", 3),
    ("proportional_fair", r"so it (rises|falls)", 2),
    ("proportional_fair", r"User (\d)\. Its offer", 3),
    ("new_table", r"one rule: (\w+ \w+)", 4),
    ("new_table", r"(Yes|No)\. ", 2),
    ("max_weight", r"Max-weight sends (\w+)", 2),
    ("power_rule", r"\(b\).*?the headroom is (-?)", 2),
    ("power_rule", r"\(c\).*?the headroom is (-?)", 2),
    ("power_rule", r"causes (\w+)", 2),
]


@pytest.mark.parametrize(("name", "pattern", "answers"), CHOICES)
def test_each_answer_to_a_choice_has_at_least_half_of_an_equal_share(name, pattern, answers):
    counts = Counter(re.search(pattern, key)[1] for key in keys(name))
    assert len(counts) == answers, counts
    assert min(counts.values()) >= len(SEEDS) / answers / 2, counts


def found(pattern, key):
    return sitting.numbers(pattern, key)[0]


def price_is_a_rate(key, rates):
    k = found("price of subchannel #", key)
    return found("Below #", key) == min(row[k] for row in rates)


def lowest_average_sends(key, _):
    averages = sitting.numbers("start at @", key)
    return averages[found("user # sends", key)] == min(averages)


def highest_offer_sends(key, offers):
    return offers[found("user # sends", key)][0] == max(row[0] for row in offers)


def longer_queue_gets_more(key, _):
    queues, blocks = sitting.numbers("queues of # and #", key), sitting.blocks_in(key)[:2]
    return len(blocks[queues.index(max(queues))]) > 1


# Rules of thumb that need no calculation. Each reads a key and its question's table.
SHORTCUTS = {
    "papr": {
        "spreading lowers the PAPR": lambda k, _: (
            found("power: .*? = #", k) > found("It is .*? = #", k)
        ),
    },
    "link_budget": {
        "a far user needs power": lambda k, _: (found("is # m", k) > 425) == ("more power." in k)
    },
    "past_the_knee": {
        "a weak subchannel harms": lambda k, t: (min(t[0]) < 0.7) == ("carries less" in k)
    },
    "branch_and_bound": {
        "the known allocation is the best so far": lambda k, _: (
            found("It carries #", k) == found("so far is #", k)
        ),
    },
    "infeasibility": {
        "the three verdicts differ": lambda k, _: len(set(re.findall(r"verdict is (\w+)", k))) == 3,
    },
    "newton": {"a wider block is cheaper": lambda k, _: "The block is cheaper" in k},
    "mui": {
        "the better method is optimal": lambda k, _: f"= {found('Its total is #', k)} Mbit/s" in k,
        "the first move is the mistake": lambda k, _: "Move 1 of" in k,
    },
    "regret": {
        "each user takes two": lambda k, _: "uses 2 + 2 + 2" in k,
        "the user in (c) is not the first in (a)": lambda k, _: (
            found("give user #", k) != found("User # takes", k)
        ),
    },
    "prices_as_proof": {"the price is its column's smaller rate": price_is_a_rate},
    "proportional_fair": {
        "the lowest average sends": lowest_average_sends,
        "the highest offer sends": highest_offer_sends,
        "another user sends next": lambda k, _: len(set(re.findall(r"user (\d) sends", k))) == 2,
    },
    "new_table": {"nothing is lost": lambda k, _: "= 0.00%" in k},
    "max_weight": {"the longer queue gets more": longer_queue_gets_more},
}


@pytest.mark.parametrize(("name", "rule"), [(n, rule) for n in SHORTCUTS for rule in SHORTCUTS[n]])
def test_a_shortcut_fails_in_a_quarter_of_the_draws(name, rule):
    tables = [given(printed(name, seed)[0]) for seed in SEEDS]
    works = sum(map(SHORTCUTS[name][rule], keys(name), tables)) / len(SEEDS)
    assert works <= 3 / 4
