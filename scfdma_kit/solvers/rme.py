"""Recursive maximum expansion: grow a block around the best entry, then repeat on the rest."""

from ..model.problems import Problem
from .outcome import Outcome
from .peaks import Board
from .rewards import why_no_move
from .riding_peaks import ride
from .ties import first_best


def rme(problem: Problem) -> Outcome:
    """A block grows both ways until a user with nothing is better. Neighbours get the leftovers."""
    board = Board(problem)
    while best := first_best(scores := board.openings()):
        user, peak = best
        board.give(user, peak, scores, "The largest entry among the users with nothing")
        for direction in (-1, 1):
            while board.keeps(user, k := board.beside(user, direction)):
                board.give(user, k, board.contest(user, k), "No user with nothing is better here")
    why = "No new block fits" if board.unserved.any() else "Everyone is served"
    ride(board, f"{why}, and this is the best leftover beside a block")
    return board.finish(why_no_move(problem))
