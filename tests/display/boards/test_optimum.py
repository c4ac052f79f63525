"""No legal try beats what the playground calls the optimum, and what it says is true."""

import base64
import itertools
import re

import numpy as np
import pytest
from scipy.optimize import milp
from scipy.sparse import eye_array

import scfdma_kit as sk
from scfdma_kit import display as show


def set_controls(live, **values):
    with live.paused():
        for name, value in values.items():
            live.controls[name].value = value
    live.redraw()
    assert live.error is None
    return live.board.scene


def drawn_setting(live, rng):
    """Each slider is at one of its ends in a fifth of the draws."""
    setting = {}
    for name, control in live.controls.items():
        if name == "target_bps":
            values = [value for _, value in control.options]
        elif name != "problem":
            values = range(control.min, control.max + 1)
        else:
            continue
        place = rng.choice([0, -1]) if rng.random() < 0.2 else rng.integers(len(values))
        setting[name] = values[place]
    return setting


def least_total(costs, band, at_least):
    """By scipy's MILP: the least cost of blocks for `at_least` users or more, one block each.

    Along the band, a block or an idle subchannel must start wherever the last one stopped.
    """
    blocks = sk.patterns(band)
    column = {block: place for place, block in enumerate(blocks)}
    inner = np.minimum(*(costs[:, [column[b[cut]] for b in blocks]] for cut in np.s_[1:, :-1]))
    inner[:, 1 : band + 1] = np.inf
    owners, columns = np.nonzero(costs < inner)  # both ends of such a block are of use
    taken = [blocks[place] for place in columns] + blocks[1 : band + 1]
    edge, user = eye_array(band + 1, format="csc"), eye_array(len(costs) + 1, format="csc")
    flow = edge[:-1, [b.start for b in taken]] - edge[:-1, [b.stop for b in taken]]
    holders = user[:-1, [*owners, *[len(costs)] * band]]
    leaving = np.arange(band) == 0
    rules = [(flow, leaving, leaving), (holders, 0, 1), (holders.sum(axis=0), at_least, np.inf)]
    prices = np.append(costs[owners, columns], np.zeros(band))
    for whole in (0, 1):  # the relaxation is far quicker, and often whole
        options = {"mip_rel_gap": 0, "presolve": False}
        x = milp(prices, constraints=rules, integrality=whole, options=options).x
        if abs(x - x.round()).max() < 1e-6:
            return prices @ x.round()
    raise AssertionError("the reference found no whole answer")


def assert_unbeaten(scene):
    """The reference reads the very table from which the script scores a try."""
    table = np.frombuffer(base64.b64decode(scene["table"])).reshape(scene["users"], -1)
    band, score = scene["subchannels"], scene["best"]["score"]
    most = -least_total(np.where(np.isfinite(table), -1, np.inf), band, 0)
    assert sum(stop > start for start, stop in scene["opening"]) == most
    assert scene.get("mostServed", scene["users"]) == most
    assert scene["best"]["proved"]
    if most:  # a better try leaves no block more than the score, less the cheapest of the others
        others = np.sort(table[:, 1:].min(axis=1))[: round(most) - 1].sum()
        scaled = np.where(table <= 1.001 * score - others, 1e4 * table / score, np.inf)
        assert least_total(scaled, band, most) == pytest.approx(1e4, rel=1e-9)


@pytest.fixture
def live(monkeypatch):
    monkeypatch.setattr("scfdma_kit.display.boards.solving.TIME_LIMIT_S", None)
    return show.playground()


@pytest.mark.parametrize(("problem", "draws"), [("least power", 24), ("fewest subchannels", 8)])
def test_no_try_beats_the_optimum_anywhere_on_the_sliders(live, problem, draws):
    rng = np.random.default_rng(0)
    for live.seed in range(draws):
        assert_unbeaten(set_controls(live, problem=problem, **drawn_setting(live, rng)))


def test_the_seven_users_on_fewest_subchannels_are_not_those_of_least_power(live):
    scene = set_controls(live, problem="least power", target_bps=64e3)
    assert_unbeaten(scene)
    assert scene["headline"][:2] == ("Optimum for 7 of 10 users:", "158.5 mW")
    assert [user for user, block in enumerate(live.board.blocks) if block] == [0, 2, 3, 5, 6, 7, 8]
    assert sk.admit(live.results[0].problem).result.objective == pytest.approx(0.1605, abs=1e-4)


def test_no_sentence_is_wrong_at_the_ends_of_the_sliders(live):
    ends = itertools.product(
        live.controls["problem"].options, [4e3, 4e6], [1, 30], [1, 60], [-10, 40]
    )
    for values in ends:
        scene = set_controls(live, **dict(zip(live.controls, values, strict=True)))
        parts = [*scene["headline"], scene["summary"], scene["note"], scene["description"]]
        words = " ".join([*parts, scene["map"]["title"]])
        assert not re.search(r"\b1 (users|subchannels)|\b([02-9]|\d\d) (user|subchannel)\b", words)
        assert not re.search(r"(?i)raise|lower", words)  # the slider may be at its end already
        assert ("phones" in words) == (scene["users"] > 1)
        assert ("No user can reach" in words) == (scene.get("mostServed") == 0)


def test_no_room_beside_unused_subchannels_is_explained(live):
    scene = set_controls(live, problem="fewest subchannels", target_bps=64e3)
    assert "no room for 2 users" in scene["headline"][2]
    assert scene["summary"].endswith("subchannels: 6, but no free block can serve another user.")
    assert scene["waits"][4] == {"why": "no room", "shortest": 11}
