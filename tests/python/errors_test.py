from pathlib import Path

import stretchproof as sp
from support import InFolder, emptiest

NO_RATIO = "format stretchproof-rules\nversion 2\nmode all\nalways M1"


class Errors(InFolder):
    def expect(self, error, cases):
        for words, call in cases.items():
            with self.subTest(words), self.assertRaises(error) as caught:
                call()
            self.assertIn(words, str(caught.exception))
            self.assertNotIn("--", str(caught.exception))

    def test_bad_input_is_named_by_its_keyword(self):
        self.expect(sp.InputError, {
            "name the machines with speed=, speeds= or machines=": lambda: sp.attack("greedy", grid=2),
            "only one of speed=": lambda: sp.bound(speed=2, machines=3),
            "speed: ": lambda: sp.bound(speed="fast"),
            "grid must be a whole number of at least 1": lambda: sp.lower(machines=2, ratio=1, grid=0),
            "time_limit": lambda: sp.bound(speed=2, time_limit=-1.0),
            "memory_limit: ": lambda: sp.bound(speed=2, memory_limit="much"),
            "exact=True for a bracket from grids": lambda: sp.bound(machines=3, exact=True),
            "give one with claim=, or find it with best=True": lambda: sp.certify(NO_RATIO, speed=2),
            "claim: ": lambda: sp.certify(NO_RATIO, speed=2, claim="("),
            "the algorithm's text: line 5": lambda: sp.certify(NO_RATIO + "\n?", speed=2),
            "jobs is required": lambda: sp.optimum(None, speed=2),
            "missing.json": lambda: sp.verify("missing.json"),
            "cannot name a file": lambda: sp.verify("a\0b"),
        })
        self.expect(sp.TooLarge, {"past the limit of 20000": lambda: sp.upper(speed=2, ratio=2, grid=10**30)})

    def test_no_keyword_is_ignored(self):
        self.expect(sp.InputError, {
            "eps= or grid=": lambda: sp.bound(speed=2, eps=1, grid=3),
            "polish=False is for grids": lambda: sp.bound(speed=2, exact=True, polish=False),
            "needs exact=True": lambda: sp.bound(speed="1..2"),
            "jobs= goes with eps=": lambda: sp.attack("greedy", speed=2, grid=3, jobs=4),
            "column= is for jobs that are read from a file": lambda: sp.schedule("greedy", [1], speed=2, column=1),
            "needs checkpoint=": lambda: sp.lower(speed=2, ratio=1, grid=3, checkpoint_every=1),
        })

    def test_wrong_types(self):
        self.expect(TypeError, {
            "speed must be an int, a Fraction or a string, not list": lambda: sp.bound(speed=[1, 2]),
            "machines must be": lambda: sp.bound(machines=True),
            "speeds must be a list": lambda: sp.bound(speeds=3),
            "write the algorithm as a rule file": lambda: sp.certify(emptiest, machines=3),
            "progress must be a function": lambda: sp.bound(speed=2, progress=True),
            "a Certificate or a path": lambda: sp.verify(None),
        })

    def test_advice_on_a_file_is_python(self):
        Path("jobs.txt").write_text("1,500\n2,250\n")
        self.expect(sp.InputError, {'decimal="comma"': lambda: sp.schedule("greedy", "jobs.txt", machines=2)})

    def test_a_users_own_dashes_stay(self):
        self.assertRaisesRegex(sp.InputError, "'a --best'", sp.attack, "a --best", speed=2, grid=2)
        self.assertRaisesRegex(sp.InputError, r"--best\.json", sp.verify, "--best.json")
