"""Riding peaks: always take the largest entry that keeps every block in one piece."""

from ..model.problems import Problem
from .outcome import Outcome
from .peaks import Board
from .rewards import why_no_move
from .ties import first_best


def riding_peaks(problem: Problem) -> Outcome:
    """A user with nothing may take any free subchannel, and the others only a neighbour."""
    board = Board(problem)
    ride(board, "The largest entry that keeps a block in one piece")
    return board.finish(why_no_move(problem))


def ride(board: Board, why: str) -> None:
    while True:
        scores = board.openings()
        for user, block in enumerate(board.blocks):
            for k in (block.start - 1, block.stop):
                if block and 0 <= k < board.problem.subchannels:
                    scores[user, k] = board.growth(user, k)
        best = first_best(scores)
        if best is None:
            return
        user, k = best
        board.give(user, k, scores, why)
