"""First maximum expansion: start at the best entry, and walk from it to each edge of the band."""

import numpy as np

from ..model.problems import Problem
from .outcome import Outcome
from .peaks import Board
from .rewards import why_no_move
from .ties import first_best


def fme(problem: Problem) -> Outcome:
    """Walk first towards the peak's better neighbour. A better newcomer takes over on the way."""
    board = Board(problem)
    best = first_best(scores := board.openings())
    if best is None:  # holes leave no block for anybody
        return board.finish(why_no_move(problem))
    first_user, peak = best
    board.give(first_user, peak, scores, "The largest entry of all")

    sides = [board.growth(first_user, board.beside(first_user, side)) for side in (-1, 1)]
    towards = 1 if first_best(np.array(sides)) == (1,) else -1
    for direction in (towards, -towards):
        user, k = first_user, board.beside(first_user, direction)
        while 0 <= k < problem.subchannels:
            scores = board.contest(user, k)
            if board.keeps(user, k):
                board.give(user, k, scores, "No user with nothing is better here")
            elif best := first_best(scores):
                why = "A user with nothing is better here, and takes over"
                if np.isnan(scores[user, k]):
                    why = "The last block cannot grow here, so a user with nothing takes over"
                user = best[0]
                board.give(user, k, scores, why)
            k += direction
    return board.finish("Both walks have reached an edge, past what nobody could take: stop.")
