import itertools
import operator
import pickle
import unittest
from fractions import Fraction

import stretchproof as sp
from stretchproof import Formula

F = Formula("(2s+1)/(s+1)")


class Formulas(unittest.TestCase):
    def test_arithmetic_agrees_with_that_of_the_values(self):
        formulas = [F, Formula("s"), Formula("12s"), Formula("-1/s"), Formula("max(s, 2)-1"), Formula("sqrt(2)s")]
        terms = [*formulas, 3, -2, Fraction(-3, 7), sp.number("1-sqrt(2)")]
        for formula, term, sign in itertools.product(formulas, terms, ("add", "sub", "mul", "truediv")):
            for pair in (formula, term), (term, formula):
                values = [part.at("7/5") if isinstance(part, Formula) else part for part in pair]
                self.assertEqual(getattr(operator, sign)(*pair).at("7/5"), getattr(operator, sign)(*values), pair)

    def test_quotients_come_out_in_lowest_terms(self):
        self.assertEqual([F + F, F * 2, sum([F, F]), F - F, F / F, -F, F ** -2, Formula("(s^2-1)/(2s-2)").simplified()],
                         ["(4s+2)/(s+1)"] * 3 + ["0", "1", "(-2s-1)/(s+1)", "(s^2+2s+1)/(4s^2+4s+1)", "(s+1)/2"])

    def test_it_is_still_a_string(self):
        self.assertEqual(["r = " + F, F + "!", ",".join([F, F]), F[:3]], [f"r = {F}", f"{F}!", f"{F},{F}", "(2s"])
        self.assertIs(type(F + "!"), str)
        self.assertEqual({"(2s+1)/(s+1)": 1}[pickle.loads(pickle.dumps(F))], 1)
        self.assertTrue(sp.certify("greedy", speed="3/2", model="online", claim=F + 1))

    def test_what_is_not_exact_is_refused(self):
        for other, sign in itertools.product((1.5, None), ("add", "sub", "mul", "truediv", "pow")):
            self.assertRaises(TypeError, getattr(operator, sign), F, other)
        self.assertRaises(TypeError, operator.mul, F, "2")
        self.assertRaises(ZeroDivisionError, operator.truediv, Formula("max(s, 2)"), F - F)
        self.assertRaises(sp.InputError, operator.mul, F, Formula("1)+(2"))
        self.assertRaisesRegex(sp.TooLarge, "degree 24", operator.pow, F, 25)

    def test_coefficients(self):
        for text, expected in {"(12s+10)/(9s+7)": ([10, 12], [7, 9]), "s^2/2-1/3": ([-2, 0, 3], [6]), "0": ([0], [1]),
                               "4/(2-6s)": ([-2], [-1, 3])}.items():
            self.assertEqual(Formula(text).coefficients(), expected)
        self.assertRaises(sp.InputError, Formula("max(s, 2)").coefficients)

    def test_latex(self):
        for text, expected in {
            "(5+3*sqrt(241))/12": r"\frac{5+3\sqrt{241}}{12}",
            "-3s^12-(s-1)+s^-1": r"-3s^{12}-\left(s-1\right)+s^{-1}",
            "2*3*0.5(s+1)^2": r"2\cdot 3\cdot \frac{1}{2}\left(s+1\right)^2",
            "s*-2": r"s\left(-2\right)",
            "1--s": r"1-\left(-s\right)",
            "max(s1, 1/s/2)": r"\max\left(s_{1}, \frac{1}{s\cdot 2}\right)",
        }.items():
            self.assertEqual(Formula(text).latex(), expected)

    def test_one_problem_is_worded_without_s(self):
        for question in {"machines": 2}, {"speed": 1}, {"speed": 2, "claim": 1}:
            self.assertNotIn("s =", str(sp.certify("greedy", best="claim" not in question, **question)))
