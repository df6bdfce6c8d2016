import itertools
import operator
import pickle
import unittest
from decimal import Decimal
from fractions import Fraction

import stretchproof as sp


class Numbers(unittest.TestCase):
    def test_every_exact_form_is_read(self):
        for value in Fraction(8, 5), "8/5", "1.6", Decimal("1.6"), "sqrt(64)/5":
            self.assertEqual(repr(sp.number(value)), "Fraction(8, 5)")
        self.assertEqual(repr(sp.number(2)), "Fraction(2, 1)")
        self.assertEqual(sp.number(Fraction(10**900, 7)), Fraction(10**900, 7))
        self.assertRaises(sp.TooLarge, sp.number, 10**5000)

    def test_a_float_is_refused_with_the_reason(self):
        for call, name in ((lambda: sp.bound(speed=1.6), "speed"), (lambda: sp.optimum([1, 0.5], machines=2), "jobs"),
                           (lambda: sp.certify("greedy", speed=1, claim=4 / 3), "claim"),
                           (lambda: sp.sweep((1, 1.5)), "speed")):
            self.assertRaisesRegex(TypeError, f"^{name}: .* is a float, which may be rounded", call)

    def test_surds_compute_as_the_library_does(self):
        values = [sp.number(text) for text in ("sqrt(3)", "(5-2sqrt(3))/7", "-sqrt(12)/5", "2-sqrt(3)", "-3/4")] + [2]
        signs = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
        for a, b, sign in itertools.product(values[:-1], values, signs):
            self.assertEqual(signs[sign](a, b), sp.number(f"({a}){sign}({b})"))
            self.assertEqual(signs[sign](b, a), sp.number(f"({b}){sign}({a})"))
        self.assertIsInstance(values[0] * values[0], Fraction)
        self.assertRaisesRegex(sp.InputError, "cannot be combined", operator.add, values[0], sp.number("sqrt(2)"))

    def test_surds_compare_exactly(self):
        texts = "-sqrt(3) -sqrt(2) 1-sqrt(2) 0 sqrt(2)-1 sqrt(2) (5+sqrt(241))/12 sqrt(3) 7/4 4-sqrt(5)".split()
        ascending = [sp.number(text) for text in texts]
        for (i, a), (k, b) in itertools.product(enumerate(ascending), repeat=2):
            self.assertEqual((a < b, a <= b, a == b, a >= b, a > b), (i < k, i <= k, i == k, i >= k, i > k))
        root = sp.number("sqrt(2)")
        self.assertTrue(root < root + Fraction(1, 10**40) < 1.5 < float("inf") > root)
        self.assertEqual(float(root), 2**0.5)
        self.assertAlmostEqual(float(sp.number("(sqrt(2)-1)^40")) * (2**0.5 + 1)**40, 1)

    def test_a_formula_has_exact_values(self):
        formula = pickle.loads(pickle.dumps(sp.Formula("(12s+10)/(9s+7)")))
        self.assertEqual(formula.at("8/5"), Fraction(146, 107))
        self.assertEqual(sp.Formula("s^2").at(sp.number("sqrt(3)")), 3)
        self.assertRaises(sp.InputError, sp.Formula("1/(s-1)").at, 1)
