"""Uses the wheel of tally.lisp."""

import copy
import dataclasses
import itertools
import os
import pydoc
import random
import signal
import threading
import unittest
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import model
from model import Character, Complex, Cons, Pace, Place, Symbol, Trail

MILLION = 1_000_000
HOME = Place(name="home", in_=1, pace=Pace.None_)


def atom(seeded: random.Random) -> object:
    """One that is not nil, in the form in which it comes back."""
    text = seeded.randbytes(seeded.randrange(6)).decode("utf-8", "surrogateescape")
    large = seeded.getrandbits(seeded.choice([3, 62, 64, 200])) * seeded.choice([1, -1])
    ratio = Fraction(2 * large + 1, 2 ** seeded.randrange(1, 90))
    symbol = Symbol("x" + text, seeded.choice(["ACL2", "KEYWORD"]))
    character = Character(seeded.randrange(256))
    return seeded.choice([large, ratio, text, symbol, character, Complex(large, ratio), True])


def value(seeded: random.Random, depth: int) -> object:
    """A true list, a list that does not end in nil, or an atom."""
    elements = [value(seeded, depth - 1) for _ in range(seeded.randrange(4) if depth else 0)]
    if seeded.random() < 0.4:
        return elements
    rest = atom(seeded)
    for element in elements:
        rest = Cons(element, rest)
    return rest


def names(trail: Trail) -> list[str]:
    """The names of the places on a trail."""
    found: list[str] = []
    while True:
        match trail:
            case Trail.Step(Place(name=name), rest):
                found.append(name)
                trail = rest
            case _:
                return found


class Sample(unittest.TestCase):
    """Each failure leaves a model that works."""

    def fails(self, kind: str, complaint: str, call: Callable[[], object]) -> model.Error:
        with self.assertRaises(model.Error) as caught:
            call()
        self.assertEqual(caught.exception.kind, kind)
        self.assertIn(complaint, str(caught.exception))
        return caught.exception

    def test_a_stobj_has_fields(self) -> None:
        tally = model.Tally()
        tally.write_ram(253, b"\7\10")
        tally.write_ram(255, [9])
        tally.total = 2**32 - 1
        self.assertEqual((model.bump(255, tally), tally.read_ram(252, 4)), (8, b"\0\7\10\11"))
        for other in tally.copy(), copy.deepcopy(tally):
            self.assertEqual((model.bump(253, other), tally.total), (15, 8))
        tally.resize_ram(300)
        tally.set_notes("key", [1])
        tally.scale = 0.5
        self.assertEqual((tally.ram_length, tally.free, tally.scale), (300, False, 0.5))
        self.assertEqual((tally.get_notes("key"), tally.get_notes(1)), ([1], None))

    def test_bad_arguments_are_errors(self) -> None:
        tally = model.Tally()
        wrong: Any = "x"
        other: Any = model.Other()
        cycle: list[object] = []
        cycle.append(cycle)
        self.fails("GuardViolation", "(< AT (RAM-LENGTH TALLY))", lambda: model.bump(256, tally))
        self.fails("GuardViolation", 'AT = "x"', lambda: model.bump(wrong, tally))
        self.fails("Conversion", "expected a stobj", lambda: model.bump(0, wrong))
        self.fails("Conversion", "stobj TALLY", lambda: model.bump(0, other))
        self.fails("Conversion", "of the type object", lambda: model.same([object()]))
        self.fails("Conversion", "contains itself", lambda: model.same(cycle))
        self.fails("UnknownPackage", "NOWHERE", lambda: model.same(Symbol("A", "NOWHERE")))
        self.fails("Index", "256 elements", lambda: tally.read_ram(255, 2))
        self.fails("Index", "4 elements", lambda: tally.write_levels(0, itertools.repeat(0)))
        self.fails("MemoryLimit", "too many", lambda: model.same(range(10**15)))
        self.fails("Index", "-1", lambda: tally.write_ram(-1, b"a"))
        self.fails("Conversion", "4 is not of the type", lambda: tally.write_levels(0, [-3, 4]))
        self.fails("Conversion", "-1 is not of the type", lambda: setattr(tally, "total", -1))
        self.assertEqual(
            self.fails("HardError", "Not 3.", lambda: model.refuse(3)).calls, ["REFUSE"]
        )
        self.assertEqual((model.bump(0, tally), tally.read_levels(0, 2)), (0, [0, 0]))

    def test_a_budget_lasts_for_its_with(self) -> None:
        tally = model.Tally()
        with model.Budget(steps=1000), model.Budget(steps=10 * MILLION):
            self.fails("StepLimit", "1000 steps", lambda: model.spin(MILLION, tally))
        with model.Budget(memory=1 << 20):
            self.fails("MemoryLimit", "", lambda: model.nest(MILLION, 0))
            self.fails("MemoryLimit", "", lambda: tally.resize_ram(1 << 30))
        model.spin(MILLION, tally)
        self.assertEqual(tally.label, 1)

    def test_another_thread_runs_beside_a_call_and_can_send_ctrl_c(self) -> None:
        tally = model.Tally()
        kinds: list[str] = []

        def meddle() -> None:
            while not kinds:
                try:
                    model.bump(0, tally)
                except model.Error as error:
                    kinds.append(error.kind)
            os.kill(os.getpid(), signal.SIGINT)

        # A shell has its background jobs ignore Ctrl-C.
        signal.signal(signal.SIGINT, signal.default_int_handler)
        # The other thread starts once the endless call has the stobj.
        timer = threading.Timer(0.5, meddle)
        timer.start()
        with self.assertRaises(KeyboardInterrupt):
            model.spin(10**15, tally)
        timer.join()
        self.assertEqual((kinds, model.bump(0, tally)), (["InUse"], 0))

    def test_seeded_values_cross_both_ways(self) -> None:
        seeded = random.Random(1)
        for _ in range(2000):
            given = value(seeded, 3)
            self.assertEqual(model.same(given), given)
            self.assertEqual(model.read_value(model.show_value(given)), given)
        self.assertEqual(
            model.show_value(["\udcff", None, b"a", {2: 0, 1: 0}]),
            '(#"\\FF" NIL (97) ((1 . 0) (2 . 0)))',
        )

    def test_long_and_deep_values_cross_both_ways(self) -> None:
        self.assertEqual(model.same(list(range(MILLION))), list(range(MILLION)))
        self.assertEqual(model.depth(model.nest(MILLION, 0), 0), MILLION)
        dotted: object = 0
        for _ in range(MILLION):
            dotted = Cons(1, dotted)
        self.assertTrue(model.show_value(model.same(dotted)).endswith("1 1 . 0)"))
        long = model.lengthen(MILLION, HOME, Trail.End())
        self.assertEqual(len(names(model.lengthen(1, HOME, long))), MILLION + 1)

    def test_the_books_types_are_frozen_classes(self) -> None:
        away = Place("\udce9", 2, Pace.Fast)
        trail = model.lengthen(1, away, Trail.Step(HOME, Trail.End()))
        self.assertEqual(trail, Trail.Step(away, Trail.Step(HOME, Trail.End())))
        self.assertEqual(names(trail), ["\udce9", "home"])
        self.assertRaises(dataclasses.FrozenInstanceError, setattr, HOME, "name", "")
        self.fails(
            "GuardViolation", "PLACE-P", lambda: model.lengthen(1, Place("", -1, Pace.Slow), trail)
        )

    def test_other_kinds_of_function(self) -> None:
        self.assertEqual(model.global_(1, 2, def_=3, result=4), ([1, 2], [3, 4]))
        self.assertEqual((model.double(1.25), model.is_small(10)), (2.5, False))
        self.assertEqual(model.GREETING, Cons("hello", Fraction(1, 2)))
        state = model.State().with_file("note", b"A")
        self.assertEqual(model.first_byte("note", state), 65)
        self.fails("NotGranted", "", lambda: model.first_byte(os.path.abspath(__file__), state))
        state.allow_read(os.path.dirname(os.path.abspath(__file__)))
        self.assertEqual(model.first_byte(os.path.abspath(__file__), state), ord('"'))

    def test_help_has_the_books_descriptions_as_text(self) -> None:
        shown = pydoc.plain(pydoc.render_doc(model))
        self.assertIn('Adds the byte at an address to the total. */ """ \\ ??/ a &lt; b', shown)
        self.assertIn("Somewhere to go.", shown)


if __name__ == "__main__":
    unittest.main()
