"""A student who sits the exam: each function reads one printed question, and gives its results.

Nothing here comes from the notebook or the package. Each function also asserts that its question
has one answer, which neither a tie nor rounding decides.
"""

import cmath
import re
import statistics
from fractions import Fraction
from functools import cache
from itertools import pairwise, product
from math import inf, log, log2, log10, prod, sqrt


def numbers(pattern, text):
    """The numbers that stand where the pattern has #, or @ for a list of them."""
    pattern = pattern.replace("#", r"([-+]?\d+(?:\.\d+)?)").replace("@", r"(\d+(?:, \d+)+)")
    found = ", ".join(re.search(pattern, text).groups())
    return [float(word) if "." in word else int(word) for word in found.split(", ")]


@cache
def menu(size):
    blocks = [tuple(range(a, b)) for a in range(size) for b in range(a + 1, size + 1)]
    return [(), *sorted(blocks, key=lambda block: (len(block), block))]


@cache
def allocations(users, size):
    return [c for c in product(menu(size), repeat=users) if len(set(sum(c, ()))) == len(sum(c, ()))]


def carries(row, block):
    return sum(row[k] for k in block)


def optimum(rates, worth=lambda user, row, block: carries(row, block)):
    totals = {
        choice: sum(worth(m, rates[m], block) for m, block in enumerate(choice))
        for choice in allocations(len(rates), len(rates[0]))
    }
    total = max(totals.values())
    (best,) = (choice for choice in totals if totals[choice] == total)
    return best, total


def blocks_in(text):
    found = re.findall(r"user \d holds (?:nothing|subchannels? (\d)(?:\N{EN DASH}(\d))?)", text)
    return tuple(tuple(range(int(a), int(b or a) + 1)) if a else () for a, b in found)


def short(block):
    return "\N{EN DASH}".join(map(str, sorted({block[0], block[-1]}))) if block else "none"


def papr(text, _):
    written = re.search(r"Uq = \((.*?)\)", text)[1].split(", ")
    symbols = [complex(word.replace("i", "j")) for word in written]
    tones = [[cmath.exp(2j * cmath.pi * q * n / 4) for q in range(4)] for n in range(4)]
    largest, wanted = numbers("largest power is # mW.* clipped at # mW", text)

    def powers(values):
        return [abs(sum(u * t for u, t in zip(values, row, strict=True)) / 2) ** 2 for row in tones]

    spread = [sum(u / t for u, t in zip(symbols, row, strict=True)) / 2 for row in tones]
    ratios, clipping = [max(p) / statistics.mean(p) for p in map(powers, (symbols, spread))], []
    for ratio in ratios:
        assert not 0.96 < wanted * ratio / largest < 1.04
        clipping += [largest / ratio, "clipped" if wanted * ratio > largest else "not clipped"]
    return [*powers(symbols), *ratios, *clipping]


def link_budget(text, _):
    distance, sent_mw, khz = numbers("is # m from .* sends # mW on one subchannel of # kHz", text)
    near, slope, density = numbers(r"is # \+ # log10 d dB, .* is # dBm/Hz", text)
    link, shadowing, fading = numbers("link gain is # dB, .* by # dB, .* g = #", text)
    loss = near + slope * log10(distance)
    received_mw = sent_mw * fading * 10 ** ((link + shadowing - loss) / 10)
    noise_mw = 10 ** (density / 10) * khz * 1000
    snr = received_mw / noise_mw
    louder, wider = khz * log2(1 + 2 * snr), 2 * khz * log2(1 + snr / 2)
    assert snr < 0.2 or snr > 20
    assert not 0.85 < louder / wider < 1.15
    decibels = [10 * log10(value) for value in (received_mw, noise_mw, snr)]
    need = "power" if louder > wider else "band"
    return [loss, *decibels, khz * log2(1 + snr), louder, wider, need, snr]


def past_the_knee(text, table):
    in_all, on_one, khz = numbers("Pu = # mW in all, and Ps = # mW .* are # kHz", text)
    results, rates = [], []
    for first, last in re.findall(r"On subchannels (\d).(\d)", text):
        at_limit = table[0][int(first) : int(last) + 1]
        power = min(in_all / len(at_limit), on_one)
        snrs = [snr * power / on_one for snr in at_limit]
        rates.append(khz * sum(log2(1 + snr) for snr in snrs))
        results += [power, *snrs, rates[-1]]
    assert not 0.97 < rates[1] / rates[0] < 1.03
    return [*results, in_all / on_one, "more" if rates[1] > rates[0] else "less"]


def patterns_and_ax(text, _):
    users, size = numbers("# users share # subchannels", text)
    columns = [(m, j, block) for m in range(users) for j, block in enumerate(menu(size))]
    ticked = [columns[position] for position in numbers("positions @", text)]
    sums = [sum(k in block for _, _, block in ticked) for k in range(size)]
    sums += [sum(m == user for m, _, _ in ticked) for user in range(users)]
    for k in range(size):
        assert len({m for m, _, block in ticked if k in block}) == sums[k]
    broken = [row for row, value in enumerate(sums) if value > 1 or (row >= size and not value)]
    read = [item for m, j, block in ticked for item in (m, j, short(block))]
    return [len(menu(size)), len(sums), len(columns), *read, *sums, *(broken or ["none"])]


def keeps(text, rates, choice):
    """Does an allocation keep the rule that the question states in words?"""
    rule = re.search(r"one more rule: (.*?)\. ", text)[1]
    a, b, *rest = map(int, re.findall(r"\d+", rule))
    if "together hold fewer than" in rule:
        return len(choice[a] + choice[b]) < rest[0]
    if "no more subchannels than" in rule:
        return len(choice[a]) <= len(choice[b])
    if "gets a block only if" in rule:
        return bool(choice[b]) or not choice[a]
    if "times user" in rule:
        return carries(rates[a], choice[a]) <= b * carries(rates[rest[0]], choice[rest[0]])
    if "either nothing" in rule:
        return not 0 < len(choice[a]) < b
    assert "at least" in rule
    return carries(rates[a], choice[a]) >= b


def sides(constraint, rates, choice):
    """The values of the two sides of a key's constraint."""
    terms = {
        r"Σj Lj x(\d),j": lambda found: str(len(choice[int(found[1])])),
        r"Σj R(\d),j x\1,j": lambda found: str(
            carries(rates[int(found[1])], choice[int(found[1])])
        ),
        r"x(\d),0": lambda found: "0" if choice[int(found[1])] else "1",
    }
    for term, value in terms.items():
        constraint = re.sub(term, value, constraint)
    return [
        sum(prod(map(int, term.split())) for term in side.split("+"))
        for side in constraint.split("≤")
    ]


def programme(text, rates):
    weights = numbers("wm = @", text)
    ones = re.findall(r"ones at x0,(\d+), x1,(\d+), x2,(\d+)", text)
    size = len(rates[0])
    best, other = (tuple(menu(size)[int(j)] for j in patterns) for patterns in ones)

    def objective(choice):
        return sum(weights[m] * carries(rates[m], choice[m]) for m in range(3))

    allowed = {choice for choice in allocations(3, size) if keeps(text, rates, choice)}
    assert (
        best == optimum(rates, lambda m, row, block: weights[m] * carries(row, block))[0] != other
    )
    assert other in allocations(3, size)
    assert allowed
    said = {}

    def is_the_rule(constraint):
        said.update({choice: sides(constraint, rates, choice) for choice in allocations(3, size)})
        return {choice for choice, (left, right) in said.items() if left <= right} == allowed

    def tested(choice):
        verdict = "keeps" if choice in allowed else "breaks"
        return [choice, objective(choice), lambda s: s == "{} ≤ {}".format(*said[choice]), verdict]

    known = ["exactly" if best in allowed else "at most", objective(best)]
    if other in allowed and best not in allowed:
        known = ["at least", objective(other), *known]
    return [is_the_rule, *tested(best), *tested(other), *known]


def branch_and_bound(text, rates):
    cases = re.findall(r"([ABC]): user (\d) (lacks|holds) subchannel (\d)", text)
    conditions = {"root": lambda owners: True}
    for name, m, verb, k in cases:
        conditions[name] = lambda o, m=int(m), v=verb, k=int(k): (o[k] == m) == (v == "holds")
    totals = {o: sum(rates[m][k] for k, m in enumerate(o)) for o in product(range(3), repeat=5)}
    legal = {
        o for o in totals if all(o[o.index(m) :][: o.count(m)] == (m,) * o.count(m) for m in o)
    }
    assert all(any(conditions[name](owners) for name in "ABC") for owners in legal)
    results, best = [], {}
    for name, allows in conditions.items():
        best[name], second = sorted(filter(allows, totals), key=totals.get, reverse=True)[:2]
        assert totals[best[name]] > totals[second]
        verdict = "legal" if best[name] in legal else "not legal"
        results += [*best[name], totals[best[name]], verdict]
    assert best.pop("root") not in legal
    known = blocks_in(text.split("We already know")[1])
    assert known in allocations(3, 5)
    holders = {k: m for m, block in enumerate(known) for k in block}
    inside = [name for name in best if conditions[name]([holders.get(k) for k in range(5)])]
    carried = sum(map(carries, rates, known))
    least = max([carried, *(totals[owners] for owners in best.values() if owners in legal)])
    most = max(map(totals.get, best.values()))
    assert least <= max(map(totals.get, legal)) <= most
    assert all(totals[owners] != least for owners in best.values() if owners not in legal)
    split = [name for name in best if totals[best[name]] > least]
    return [*results, carried, *inside, *(split or ["none"]), least, least, most]


def infeasibility(text, rates):
    results = []
    for n, part in enumerate(text.split("The targets of")[1:]):
        targets = numbers("are @ Mbit/s", part)
        usable = [
            {block for block in menu(5) if carries(row, block) >= target}
            for row, target in zip(rates[3 * n : 3 * n + 3], targets, strict=True)
        ]
        lengths = [min(map(len, blocks), default=inf) for blocks in usable]
        if any(all(b in usable[m] for m, b in enumerate(c)) for c in allocations(3, 5)):
            verdict = "feasible"
        else:
            verdict = "alone" if inf in lengths else "band" if sum(lengths) > 5 else "collision"
        results += [*lengths, sum(lengths), verdict]
    return results


def newton(text, _):
    *gains, target = numbers("of 1 MHz, with SNRs of # and #, .* target is # Mbit/s", text)
    in_all, on_one = numbers("Pu = # mW and Ps = # mW", text)

    def rate(power):
        return sum(log2(1 + gain * power / 2) for gain in gains)

    results, guess = [], 0
    for _ in range(2):
        slope = (rate(guess + 1e-6) - rate(guess - 1e-6)) / 2e-6
        results += [rate(guess), slope, guess := guess + (target - rate(guess)) / slope]
    low, high = 0, 100
    while high - low > 1e-8:
        middle = (low + high) / 2
        low, high = (middle, high) if rate(middle) < target else (low, middle)
    alone = (2**target - 1) / max(gains)
    assert guess < 0.96 * low
    assert not any(0.95 < low / other < 1.05 for other in (alone, in_all, 2 * on_one))
    (broken,) = ["user"] * (low > in_all) + ["subchannel"] * (low / 2 > on_one) or ["none"]
    results += [prod(gains) / 4, sum(gains) / 2, 2**target - 1, low]
    results += [alone, "block" if low < alone else "subchannel"]
    return [*results, low / 2, broken, low if broken == "none" else inf]


def greedy_moves(rates, reach):
    """MUI, in which a first subchannel is scored over `reach` neighbours on each side."""
    blocks, moves = [(), ()], []
    for _ in range(5):
        offers = []
        for m, k in product(range(2), range(5)):
            if k not in blocks[0] + blocks[1] and tuple(sorted((*blocks[m], k))) in menu(5):
                near = [k] if blocks[m] else [n for n in range(5) if abs(n - k) <= reach]
                offers.append((Fraction(carries(rates[m], near), len(near)), m, k))
        score, m, k = max(offers)
        assert [offer[0] for offer in offers].count(score) == 1
        blocks[m] += (k,)
        moves += [m, k, float(score)]
    return moves, carries(rates[0], blocks[0]) + carries(rates[1], blocks[1])


def mui(_, rates):
    (first, total_1), (second, total_2) = greedy_moves(rates, 0), greedy_moves(rates, 1)
    best, total = optimum(rates)
    assert total_1 != total_2
    name, moves = ("MUI-1", first) if total_1 < total_2 else ("MUI-2", second)
    n = min(n for n in range(5) if moves[3 * n + 1] not in best[moves[3 * n]])
    mistake = [n + 1, name, moves[3 * n + 1], moves[3 * n]]
    return [*first, total_1, *second, total_2, best, total, *mistake]


def interval(text, table):
    cells, factor, wanted = numbers("Suppose that # cells .* factor #.* it to # points", text)
    differences = [b - a for a, b in zip(*table, strict=True)]
    mean, deviation = statistics.mean(differences), statistics.stdev(differences)
    error = deviation / sqrt(cells)
    low, high = mean - factor * error, mean + factor * error
    assert min(abs(low), abs(high)) > 0.25
    assert max(table[1]) <= 100
    assert wanted < factor * error
    better = "B" if low > 0 else "A" if high < 0 else "neither"
    squares, needed = 4 * statistics.variance(differences), cells * (factor * error / wanted) ** 2
    return [*differences, mean, squares, deviation, error, low, high, better, needed]


def regret(text, rates):
    *targets, early = numbers("at least @ Mbit/s.* and give user #", text)

    def usable(m, taken):
        free = [block for block in menu(7) if not set(block) & set(taken)]
        return [block for block in free if carries(rates[m], block) >= targets[m]]

    results, waiting, taken = [], [0, 1, 2], ()
    while waiting:
        least, second = zip(*([*map(len, usable(m, taken)), inf][:2] for m in waiting), strict=True)
        regrets = [b - a for a, b in zip(least, second, strict=True)]
        assert regrets.count(max(regrets)) == 1
        assert max(regrets) > 0  # so the cheapest block has no equal
        user = waiting.pop(regrets.index(max(regrets)))
        block = usable(user, taken)[0]
        results += [*([*least, *second, *regrets] if waiting else []), user, short(block)]
        taken += block
    bound = sum(len(usable(m, ())[0]) for m in range(3))
    results += [len(taken), bound, "proved" if bound == len(taken) else "not proved"]
    (block,) = blocks_in("user 0 holds " + text.split(f"give user {early} ")[1])
    assert block in usable(early, ())
    a, b = sorted({0, 1, 2} - {early})
    costs = [min(map(len, usable(m, block)), default=inf) for m in (a, b)]
    ways = [f"{short(x)} and {short(y)}" for x in usable(a, block) for y in usable(b, block + x)]
    return [*results, *costs, *(["Yes", ways.__contains__] if ways else ["No"])]


def prices_as_proof(text, rates):
    *prices, k = numbers("2 are @.* price of subchannel #", text)
    total = sum(map(carries, rates, blocks_in(text)))
    assert blocks_in(text) in allocations(2, 3)

    def bound(price):
        now = [*prices[:k], price, *prices[k + 1 :]]
        rents = [carries(now, b) for b in menu(3)]
        first, second = ([carries(row, b) - carries(now, b) for b in menu(3)] for row in rates)
        most = [max(first), max(second)]
        return [*rents, *first, *second, *most, sum(now) + sum(most)]

    bounds = {halves / 2: bound(halves / 2)[-1] for halves in range(64)}
    low, *_, high = (price for price in bounds if bounds[price] == min(bounds.values()))
    assert not low <= prices[k] <= high
    verdict = "proved" if bounds[low] == total else "not proved"
    gap = bounds[prices[k]] - total
    return [*bound(prices[k]), total, gap, low, high, *bound(low)[-3:], verdict]


def proportional_fair(text, offers):
    memory, *start = numbers("memory of # slots.* start at @", text)

    def slot(number, averages):
        scores = [row[number] / average for row, average in zip(offers, averages, strict=True)]
        assert all(b > 1.09 * a for a, b in pairwise(sorted(scores)))
        return scores, scores.index(max(scores))

    scores, sender = slot(0, start)
    averages = [average * (1 - 1 / memory) for average in start]
    averages[sender] += offers[sender][0] / memory
    old, new = log(prod(start)), log(prod(averages))
    assert abs(new - old) > 0.02
    later, next_sender = slot(1, averages)
    last = later.index(min(later))
    needed = offers[last][1] * max(later) / min(later)
    aim = [old, new, "rises" if new > old else "falls"]
    return [*scores, sender, *averages, *aim, *later, next_sender, last, needed]


def fits_a_table(rule):
    """Is every legal allocation allowed whose blocks each occur in some allowed allocation?"""
    n = [int(word) for word in re.findall(r"\d", rule)]
    readings = {
        "is served, whatever": lambda c: c[n[0]],
        "leave subchannel": lambda c: n[0] not in c[0] + c[1],
        "only if it holds all": lambda c: n[1] not in c[n[0]] or len(c[n[0]]) == 3,
        "at most two": lambda c: len(c[0] + c[1]) <= 2,
        "served only if": lambda c: c[n[1]] or not c[n[0]],
        "somebody holds": lambda c: n[0] in c[0] + c[1],
    }
    (allows,) = (reading for words, reading in readings.items() if words in rule)
    first, second = zip(*filter(allows, allocations(2, 3)), strict=True)
    return all(allows(c) for c in allocations(2, 3) if c[0] in first and c[1] in second)


def new_table(text, rates):
    def worth(_, row, block):
        if "rate of its worst" in text:
            return sum(min(row[k] for k in block) for _ in block)
        if "worth nothing" in text:
            return carries(row, block) if carries(row, block) >= numbers("than #", text)[0] else 0
        if "control signals" in text:
            return carries(row, block) - numbers("pays #", text)[0] if block else 0
        return min(carries(row, block), *numbers("can send more than #", text))

    (old, _), (new, total) = optimum(rates), optimum(rates, worth)
    assert blocks_in(text.split("(a)")[0]) == old
    kept = sum(worth(m, rates[m], old[m]) for m in range(2))
    entries = [worth(m, rates[m], block) for m in range(2) for block in menu(3)]
    fits = fits_a_table(re.search(r"rule says that (.*?)\.", text)[1])
    return [*entries, new, total, kept, 100 * (total - kept) / total, "Yes" if fits else "No"]


def max_weight(text, rates):
    queues, arrivals = numbers("queues of # and #", text), numbers("end, # and #", text)

    def sends(m, row, block):
        return min(queues[m], carries(row, block))

    best, total = optimum(rates, lambda m, row, block: queues[m] * sends(m, row, block))
    fastest, most = optimum(rates, sends)
    sent = [sends(m, rates[m], best[m]) for m in range(2)]
    assert any(sum(rates[m]) > queues[m] for m in range(2))
    could = [sends(m, rates[m], block) for m in range(2) for block in menu(3)]
    entries = [queues[m] * sends(m, rates[m], block) for m in range(2) for block in menu(3)]
    following = [queues[m] - sent[m] + arrivals[m] for m in range(2)]
    verdict = "fewer" if sum(sent) < most else "as many"
    return [*could, *entries, total, best, *sent, *following, fastest, most, verdict]


def power_rule(text, _):
    p0, alpha, loss, most = numbers("P0 = # dBm and . = # .* is # dB, .* at most # dBm", text)
    new_alpha, median = numbers("changes . to #, .* a loss of # dB", text)
    loss, median, most_mw = (10 ** (db / 10) for db in (loss, median, most))
    aim_mw = 10 ** (p0 / 10) * loss**alpha
    ratios = [aim_mw, aim_mw / loss]
    for length in numbers("On # subchannels.* On # subchannels", text):
        ratios += [most_mw / (length * aim_mw), min(aim_mw, most_mw / length)]
        assert not 0.8 < ratios[-2] < 1.25
    (longest,) = {
        max(length for length in range(1, 100) if length * aim_mw * error <= most_mw)
        for error in (0.988, 1, 1.012)  # 0.05 dB
    }
    new_p0_mw = 10 ** (p0 / 10) * median**alpha / median**new_alpha
    new_aim_mw = new_p0_mw * loss**new_alpha
    assert not 0.85 < new_aim_mw / aim_mw < 1.15
    changed = [10 * log10(new_p0_mw), 10 * log10(new_aim_mw)]
    verdict = "more" if new_aim_mw > aim_mw else "less"
    return [*(10 * log10(ratio) for ratio in ratios), longest, *changed, verdict]
