"""A Python function as an algorithm."""
import threading
import unittest
from fractions import Fraction

import stretchproof as sp
from support import emptiest, picture_text


class Functions(unittest.TestCase):
    def test_attack_finds_greedys_ratio(self):
        for threads in None, 3:
            found = sp.attack(emptiest, machines=3, grid=6, threads=threads)
            self.assertEqual(found.ratio, Fraction(5, 3))
        self.assertEqual(sp.schedule(emptiest, found.jobs, machines=3).ratio, found.ratio)
        self.assertIn("Offline:", picture_text(found))

    def test_it_gets_fractions_in_the_units_of_the_model_on_the_calling_thread(self):
        def calls(model):
            seen = []
            sp.schedule(lambda *given: seen.append((*given, threading.get_ident())) or 0, [1, 3], speed=3, model=model,
                        opt=2)
            return seen

        here = threading.get_ident()
        self.assertEqual(calls("known-opt"), [([0, 0], 0.5, here), ([0.5, 0], 1.5, here)])
        loads, size, _ = calls("online")[1]
        self.assertEqual(repr((loads, size)), "([Fraction(1, 1), Fraction(0, 1)], Fraction(3, 1))")

    def test_it_computes_with_irrational_loads(self):
        speeds, jobs = [1, sp.number("sqrt(3)")], [1, 2, 2, 3]

        def earliest(loads, size):
            return min((0, 1), key=lambda machine: (loads[machine] + size) / speeds[machine])

        self.assertEqual(sp.schedule(earliest, jobs, speeds=speeds).ratio,
                         sp.schedule("greedy", jobs, speeds=speeds).ratio)

    def test_its_exception_reaches_the_caller(self):
        for error in KeyError("mine"), KeyboardInterrupt(), StopIteration(), sp.Stopped("mine"):
            def failing(loads, size):
                if max(loads) >= 1:
                    raise error
                return 0

            for call in (lambda: sp.attack(failing, machines=3, grid=6, threads=2),
                         lambda: sp.schedule(failing, [1] * 9, machines=3)):
                with self.assertRaises(type(error)) as caught:
                    call()
                self.assertIs(caught.exception, error)

    def test_a_wrong_answer_is_named(self):
        for answer, error, words in ((2, sp.InputError, "returned 2, but the machines are 0 to 1"),
                                     (-1, sp.InputError, "returned -1"), (2**70, sp.InputError, "returned 1180"),
                                     (1.0, TypeError, "not float"), ("0", TypeError, "not str")):
            self.assertRaisesRegex(error, words, sp.schedule, lambda loads, size: answer, [1], machines=2)

    def test_none_means_that_no_rule_applies(self):
        found = sp.attack(lambda loads, size: None if loads[0] else 0, machines=2, grid=2)
        self.assertEqual((len(found.unplaced.jobs), found.unplaced.online.complete), (2, False))
        self.assertIn("No rule applies to the job at index 1", picture_text(found))

    def test_it_may_call_the_module(self):
        found = sp.schedule(lambda loads, size: sp.optimum([size], speed=2).machines[0], [1, 1], speed=2)
        self.assertEqual(found.machines, [1, 1])
