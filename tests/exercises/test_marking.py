"""The mechanism that every check shares."""

import contextlib
import re
import threading
from fractions import Fraction

import cvxpy as cp
import highspy
import numpy as np
import pandas as pd
import pytest
from scipy import optimize

import scfdma_kit as sk
from scfdma_kit.exercises import check_answer
from scfdma_kit.exercises.checking import all_checks
from scfdma_kit.exercises.marking import declaring, drawing
from scfdma_kit.exercises.marking.calling import SOLVERS
from scfdma_kit.exercises.marking.comparing import block_in, same
from scfdma_kit.exercises.marking.verdicts import Wrong
from scfdma_kit.experiments import guard

from ..endless import spins
from ..notebooks.exercises import answers_of
from ..notebooks.kernels import LESSONS

NAMES = sorted(name for name in all_checks() if not name[0].isdigit())
JUNK = [None, "?", -7.25, [], {}, np.ones((2, 3, 4)), np.nan, [[1], [2, 3]], ["a", None], object()]
JUNK += [10**400]
RELEASED = dict.fromkeys(range(1, 13), 4) | {8: 3, 10: 3}  # lessons, and their exercises


@pytest.fixture
def verdict(monkeypatch):
    """Marks an answer against a reference of the test's own."""

    def mark(answer, reference, draw, **details):
        check = declaring.Exercise("toy", reference, draw, "The idea.", **details)
        monkeypatch.setitem(declaring.CHECKS, "toy", check)
        return check_answer("toy", answer)

    return mark


def positive(rng, size):
    return (drawing.spread(rng, 2, 200),)


def vector(rng, size):
    return (drawing.numbers(rng, size + 1, 1, 9),)


def table_and_vector(rng, size):
    return drawing.numbers(rng, (size + 1, size + 2), 1), drawing.numbers(rng, size + 2, 1)


@pytest.mark.parametrize("name", NAMES)
def test_junk_gets_a_verdict_and_never_a_traceback(name):
    answers = [*JUNK, lambda *_: 1 / 0, *(lambda *_, junk=junk: junk for junk in JUNK)]
    verdicts = [check_answer(name, answer) for answer in answers]
    assert {(verdict.status, bool(verdict.hint)) for verdict in verdicts} == {("wrong", True)}
    assert check_answer(name, ...).status == "untouched"


def test_every_released_number_marks_an_exercise_that_has_a_name():
    numbers = {f"{lesson}.{n + 1}" for lesson, count in RELEASED.items() for n in range(count)}
    checks = all_checks()
    assert set(checks) - set(NAMES) == numbers
    assert {id(checks[number]) for number in numbers} <= {id(checks[name]) for name in NAMES}


def test_every_check_is_tried_on_a_worked_solution():
    assert sorted(name for path in LESSONS for name in answers_of(path)) == NAMES


@pytest.mark.parametrize("exercise", ["99.1", "1.99", "four"])
def test_an_unknown_exercise(exercise):
    with pytest.raises(ValueError, match="give one that a lesson sets"):
        check_answer(exercise, 1)


def test_the_smallest_failing_input_is_the_counterexample(verdict):
    said = verdict(lambda v: v[:4].sum(), lambda v: v.sum(), vector)
    assert len(re.search(r"v = \[(.*?)\]", said.detail)[1].split(",")) == 5
    assert said.hint == "The idea."


@pytest.mark.parametrize(
    "form",
    [
        list,
        tuple,
        set,
        iter,
        np.array,
        pd.Series,
        lambda k: map(Fraction, k),
        lambda k: range(len(k)),
    ],
)
def test_containers_count_alike(verdict, form):
    def indices(v):
        return list(range(len(v)))

    assert verdict(lambda v: form(indices(v)), indices, vector).status == "passed"
    assert verdict(lambda v: np.where(v > 0), indices, vector).status == "passed"


def test_nanowatts_are_not_all_alike():
    assert same([1e-9, 2], np.array([1e-9, 2.0]))
    assert not same(1e-9, 2e-9)
    assert not same(1e-9, 0)


def test_a_block_in_any_form():
    forms = [range(2, 4), [3, 2], {2, 3}, np.where(np.arange(4) > 1), np.array([2.0, 3.0])]
    assert {block_in(form, 4) for form in forms} == {range(2, 4)}
    for bad in ([0, 2], [3, 4], [-1, 0], [0.5], [1, 1], "ab", [np.nan]):
        with pytest.raises(Wrong):
            block_in(bad, 4)


def halved_in_place(v):
    v[:] = v / 2
    return v


@pytest.mark.parametrize(
    ("answer", "reference", "draw", "hint"),
    [
        (lambda x: 10 * np.log10(x), lambda x: x, positive, "You return decibels"),
        (lambda x: x, lambda x: 10 * np.log10(x), positive, "You return a plain ratio"),
        (lambda x: x / 1e6, lambda x: x, positive, "a million times too small.*Mbit/s"),
        (lambda x: np.log(x), lambda x: np.log2(x), positive, "np.log2"),
        (lambda x: "Band", lambda x: "band", positive, "capital letters"),
        (lambda x: str(x), lambda x: x, positive, "one value, and this is a string"),
        (lambda x: {"A": x}, lambda x: {"a": x}, positive, "exactly the keys"),
        (lambda x: None, lambda x: x, positive, "`return` missing"),
        (lambda x: x if x < 50 else None, lambda x: x, positive, "^Other inputs do get a value"),
        (lambda x: x if x < 9 else None, lambda x: x if x < 50 else None, positive, "^The idea"),
        (lambda x, y: x, lambda x: x, positive, r"calls your function with \(x\)"),
        (lambda v: v[len(v) / 2], lambda v: v[0], vector, "index must be an integer"),
        (halved_in_place, lambda v: v / 2, vector, "these hold integers"),
        (lambda v: (v / 2).astype(int), lambda v: v / 2, vector, "holds integers"),
        (lambda v: v[:, None], lambda v: v, vector, r"shape is \(2, 1\), and should be \(2,\)"),
        (lambda a, v: a * v, lambda a, v: a @ v, table_and_vector, "`\\*` where you meant `@`"),
        (lambda a, v: a.T * v, lambda a, v: a @ v, table_and_vector, r"a has \(2, 3\).*`@`"),
        (lambda a, v: a.T, lambda a, v: a, table_and_vector, "swapped"),
    ],
)
def test_the_hint_names_the_real_fault(verdict, answer, reference, draw, hint):
    assert re.search(hint, verdict(answer, reference, draw).hint)


def test_in_cvxpy_the_entrywise_product_is_named_rightly():
    said = check_answer("rate-floors", lambda x, rates, floors: rates * x >= floors)
    assert "cp.multiply(a, x) multiplies entry by entry" in said.hint


def test_a_unit_is_not_blamed_on_one_chance_match(verdict):
    said = verdict(lambda x: x * x, lambda x: x, positive, cases=[(1000,)])
    assert said.hint == "The idea."


def test_a_slip_is_named_only_if_it_explains_other_inputs_too(verdict):
    details = {"cases": [(2,)], "slips": {"You doubled it.": lambda x: x + x}}
    assert verdict(lambda x: x * x, lambda x: x, positive, **details).hint == "The idea."
    assert verdict(lambda x: 2 * x, lambda x: x, positive, **details).hint == "You doubled it."


def test_inputs_of_one_shape_are_not_blamed_for_a_clash(verdict):
    said = verdict(lambda a, b: a + np.ones(99), lambda a, b: a + b, lambda *_: (np.ones(3),) * 2)
    assert "arrays in your code have shapes that do not fit" in said.hint
    assert "(3,)" not in said.hint


def test_an_exception_shows_the_students_line_and_what_was_printed(verdict, capsys):
    def answer(v):
        print("here")
        return np.reshape(v, (7, 7))

    said = verdict(answer, lambda v: v, vector)
    assert "in answer: return np.reshape(v, (7, 7))\nIt printed: here" in said.detail
    assert not capsys.readouterr().out


def test_a_forbidden_function_is_noticed_under_any_name(verdict):
    def sly(x, run=sk.solve):
        with contextlib.suppress(BaseException):
            run(sk.MaxRate(sk.draw_cell(1, 1)), "mui1")
        return x

    said = verdict(sly, lambda x: x, positive, forbids=SOLVERS)
    assert re.search(r"uses a ready-made solver.*\n.*in sly: run\(", said.detail)
    assert verdict(sly, lambda x: x, positive).status == "passed"


@pytest.mark.parametrize(
    ("run", "named"),
    [
        (lambda: sk.solve(sk.TableProblem([[0, 1]])), "the package's sk.solve"),
        (lambda: cp.Problem(cp.Minimize(0)).solve(), "cvxpy"),
        (lambda: highspy.Highs().run(), "HiGHS"),
        (lambda: optimize.linprog([1]), "scipy.optimize"),
        (lambda: optimize.linear_sum_assignment([[1]]), "scipy.optimize"),  # it is compiled
    ],
)
def test_a_refusal_names_the_solver_that_was_used(verdict, run, named):
    said = verdict(lambda x: (run(), x)[1], lambda x: x, positive, forbids=SOLVERS)
    assert said.detail.startswith(f"Your function uses a ready-made solver: {named}.\nThat is at")


def yields_slowly(x):
    yield spins(x)


@pytest.mark.parametrize("answer", [spins, yields_slowly])
def test_an_endless_loop_is_wrong_and_is_ended(verdict, answer):
    threads = set(threading.enumerate())
    said = verdict(answer, lambda x: x, positive, cases=[(3,)])
    assert said.status == "wrong"
    assert re.match(
        rf"For x = 3, your function was still running.*stopped.\n.*{answer.__name__}", said.detail
    )
    assert set(threading.enumerate()) <= threads


def test_a_loop_that_fills_the_memory_is_ended(verdict, monkeypatch):
    def hoards(x):
        kept = []
        while x:
            kept.append(np.ones(10_000))

    monkeypatch.setattr(guard, "LIMIT_BYTES", 50e6)
    assert "filled over 50 MB" in verdict(hoards, lambda x: x, positive).detail


def test_an_endless_generator_and_exit_are_wrong(verdict):
    assert "had not ended" in verdict(lambda x: iter(int, 1), lambda x: x, positive).detail
    assert "exit()" in verdict(lambda x: __import__("sys").exit(), lambda x: x, positive).detail


def test_stop_says_that_it_stopped_and_ends_the_answer(verdict):
    def presses_stop(x):
        __import__("_thread").interrupt_main()
        while x:
            pass

    threads = set(threading.enumerate())
    with pytest.raises(KeyboardInterrupt, match="check was stopped"):
        verdict(presses_stop, lambda x: x, positive)
    assert set(threading.enumerate()) <= threads
