"""A scene as the JSON that the board's script draws."""

import base64
from typing import Any

import numpy as np
from matplotlib.colors import to_hex

from ...model.infeasibility import shortest_lengths
from ...model.patterns import Blocks, entries_of
from ...model.problems import CellProblem, MinPower, TargetProblem
from ...model.tables import rate_table_bps
from ...model.units import KNOWN_UNITS
from ...model.validation import Floats
from ..figures import result_label
from ..squares import holds_rates, weights_of
from ..style import CHANNEL_COLOURS, ink_on, user_colour
from .scene import Answer, Scene, fits

PALETTE = [to_hex(colour) for colour in CHANNEL_COLOURS(np.linspace(0, 1, 32))]


def for_script(scene: Scene) -> dict[str, Any]:
    """Plain JSON. The tables, which are most of it, are packed as base64."""
    problem, best = scene.problem, scene.best
    colours = [user_colour(user) for user in range(problem.users)]
    proved = best.status == "optimal"
    found = {"label": result_label(best), "score": best.objective, "proved": proved}
    return {
        "users": problem.users,
        "subchannels": problem.subchannels,
        "maximise": problem.maximise,
        "unit": problem.unit,
        "takesPrefix": problem.unit in KNOWN_UNITS,
        "holdsRates": holds_rates(problem),
        "colours": colours,
        "inks": [ink_on(colour) for colour in colours],
        "best": None if best.objective is None else found,
        "infeasible": best.status == "infeasible",
        "methods": [_method(scene, answer) for answer in scene.answers],
        "open": scene.is_open,
        "opening": spans(scene.opening),
        **_sentences(scene),
        **_squares(scene),
        **_radio(scene),
        **_tables(scene),
    }


def _sentences(scene: Scene) -> dict[str, Any]:
    is_rate = isinstance(scene.problem, CellProblem) or holds_rates(scene.problem)
    bars = "rate" if is_rate else "each user's entry"
    if isinstance(scene.problem, MinPower):
        bars = "rate at full power"
    elif scene.squares.rate_unit and weights_of(scene.problem) is not None:
        bars = f"weight \N{MULTIPLICATION SIGN} rate ({scene.squares.rate_unit[0]})"
    return {
        "scoreName": scene.goal[0],
        "goal": "" if scene.is_open else scene.goal[1],
        "headline": scene.headline(Answer.of(scene.best, True)) if scene.is_open else None,
        "summary": scene.summary,
        "note": scene.note,
        "description": scene.description,
        "barsTitle": bars,
    }


def _squares(scene: Scene) -> dict[str, Any]:
    squares, unit = scene.squares, scene.squares.rate_unit
    palette = PALETTE[: round(squares.darkest * len(PALETTE))]
    return {
        "squaresTitle": squares.title,
        "shades": (squares.shades * (len(palette) - 1)).round().astype(int).tolist(),
        "shadeRange": squares.ends,
        "palette": palette,
        "numbers": squares.numbers,
        "rateUnit": unit and {"name": unit[0], "bps": unit[1]},
    }


def _radio(scene: Scene) -> dict[str, Any]:
    """What the script needs to name a fault. A bare table has none of it."""
    problem, weights = scene.posed, weights_of(scene.problem)
    if not isinstance(problem, CellProblem):
        return {}
    targets = None if scene.target_bps is None else [scene.target_bps] * problem.users
    if isinstance(problem, TargetProblem):
        targets = problem.target_bps.tolist()
    snr_db = np.where(problem.cell.holes, None, problem.cell.snr_db.round(1))  # type: ignore[call-overload]
    return {
        "map": scene.map and scene.map._asdict(),
        **(_admission(scene, problem) if scene.refused else {}),
        "names": problem.cell.names,
        "snr": snr_db.tolist(),
        "sizes": problem.sizes,
        "weights": None if weights is None else weights.tolist(),
        "needsTargets": isinstance(problem, TargetProblem),
        "targets": targets,
    }


def _admission(scene: Scene, problem: CellProblem) -> dict[str, Any]:
    """How many users a try must serve, and for each user why it would wait."""
    rates_bps = rate_table_bps(problem.cell, problem.receiver)
    most_bps = rates_bps.max(axis=1, where=problem.allowed(), initial=0)
    lengths = shortest_lengths(problem.table, problem.subchannels)
    waits = [
        {"why": "no room", "shortest": n} if n < np.inf else {"why": "too weak", "most": bps}
        for n, bps in zip(lengths, most_bps, strict=True)
    ]
    return {"mostServed": problem.users - len(scene.refused), "waits": waits}


def _tables(scene: Scene) -> dict[str, Any]:
    problem, table = scene.posed, scene.posed.table.copy()
    if scene.refused:
        table[:, 0] = 0  # in a try, any user may be one who waits
    finite = np.isfinite(table)
    low, high = table.min(where=finite, initial=0), table.max(where=finite, initial=0)
    # Entries of both signs can cancel, so their rounding is not relative to the score.
    ends = {"valueRange": [low, high], "scale": 1e-3 * min(-low, high)}
    if not fits(problem):
        return ends
    rates = None  # in a plain MaxRate, the table holds them
    if isinstance(problem, TargetProblem) or weights_of(problem) is not None:
        assert isinstance(problem, CellProblem)
        rates = _packed(rate_table_bps(problem.cell, problem.receiver), "<f4")
    return {**ends, "table": _packed(table, "<f8"), "rates": rates}


def _method(scene: Scene, answer: Answer) -> dict[str, Any]:
    problem, blocks = scene.problem, answer.blocks
    method: dict[str, Any] = {
        "label": answer.label,
        "blocks": blocks and spans(blocks),
        "score": answer.score,
        "outcome": answer.outcome,
        "isBest": answer.is_best,
    }
    if blocks and not fits(problem):
        values = entries_of(problem.table, blocks).tolist()
        method["values"] = [value if np.isfinite(value) else None for value in values]
        if isinstance(problem, CellProblem):
            method["rates"] = [problem.rate_bps(*pair) for pair in enumerate(blocks)]
    return method


def spans(blocks: Blocks) -> list[list[int]]:
    return [[int(block.start), int(block.stop)] if block else [0, 0] for block in blocks]


def _packed(table: Floats, kind: str) -> str:
    return base64.b64encode(table.astype(kind).tobytes()).decode()
