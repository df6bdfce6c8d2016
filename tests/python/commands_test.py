"""Each function gives the known answer, in the types that it promises, with a picture."""
import gc
import os
import pickle
from fractions import Fraction
from pathlib import Path

import stretchproof as sp
from support import ROOT, STORED, InFolder, picture_text

FIRST_FIT = ROOT / "examples/first-fit.rules"


class Bounds(InFolder):
    def test_exact_bound(self):
        found = sp.bound(speed="8/5", exact=True)
        self.assertEqual((found.lower, found.upper, found.exact), (Fraction(538, 395), Fraction(538, 395), True))
        self.assertEqual(sp.verify(found.upper_certificate).ratio, found.upper)
        self.assertEqual(found.published.upper.ratio, Fraction(146, 107))
        self.assertIn("proved 538/395 538/395 published 50/37 146/107", picture_text(found))
        self.assertEqual(pickle.loads(pickle.dumps(found)), found)
        self.assertEqual(os.listdir(), [])

    def test_bound_keeps_its_folder(self):
        found = sp.bound(machines=3, grid=14, polish=False, out="kept")
        self.assertEqual((found.lower, found.lower_grid, found.exact), (Fraction(19, 14), 14, False))
        self.assertEqual(sp.verify(found.lower_certificate.path).ratio, found.lower)
        self.assertTrue(sp.verify(Path("kept/upper.json")).valid)

    def test_lower_and_upper(self):
        proof = sp.lower(machines=3, ratio="19/14", grid=14)
        self.assertTrue(proof and str(proof).startswith("Proved"))
        self.assertEqual(proof.certificate.claim().ratio, Fraction(19, 14))
        proof = sp.upper(speeds=[2, 4], ratio="(s+1)/s", grid=12)
        self.assertEqual((proof.verdict, proof.problem.speeds), ("proved", [1, 2]))
        self.assertLessEqual(sp.attack(proof.certificate, grid=6).ratio, Fraction(3, 2))

    def test_a_failed_search_claims_nothing(self):
        for proof, words in ((sp.lower(machines=2, ratio="3/2", grid=6), "This is no upper bound"),
                             (sp.upper(machines=2, ratio="5/4", grid=6), "This is no lower bound"),
                             (sp.lower(machines=2, ratio="4/3", grid=3, opening=[1]), "under the opening 1")):
            self.assertEqual((bool(proof), proof.verdict, proof.certificate), (False, "not-proved", None))
            self.assertIn(words, picture_text(proof))

    def test_range(self):
        found = sp.bound(speed=(2, None), exact=True)
        self.assertTrue(found.exact)
        self.assertEqual((found.pieces[0].speeds.start, found.pieces[-1].speeds.end), (2, None))
        self.assertEqual(found.pieces[-1].upper.at(4), Fraction(6, 5))
        self.assertIn("published", picture_text(found).lower())
        self.assertIn("<html", sp.export(found))
        folder, certificate = os.fspath(found.folder), found.pieces[0].lower_certificate
        del found
        gc.collect()
        self.assertTrue(sp.verify(pickle.loads(pickle.dumps(certificate))).valid)
        del certificate
        gc.collect()
        self.assertFalse(os.path.exists(folder))

    def test_sweep_goes_on_from_its_folder(self):
        seen = []
        found = sp.sweep([1, (2, 3)], step=1, grid=12, out="atlas", progress=lambda now: seen.append(str(now)))
        self.assertEqual([(at.speed, at.lower) for at in found.speeds],
                         [(1, Fraction(4, 3)), (2, Fraction(4, 3)), (3, Fraction(5, 4))])
        self.assertIn("s = 3: 5/4 to", "".join(seen))
        self.assertEqual(sp.verify(found.speeds[2].upper_certificate).ratio, found.speeds[2].upper)
        self.assertTrue(picture_text(found))
        self.assertEqual(sp.sweep("1,2..3:1", grid=12, out="atlas").reused, 3)

    def test_polish(self):
        given = sp.lower(speed=3, ratio="6/5", grid=5, threads=1).certificate
        polished = sp.polish(given, variations=0).ratio
        self.assertTrue(Fraction(6, 5) < polished <= Fraction(5, 4))  # the latter is optimal
        formula = sp.polish(given, formula=True, variations=0)
        self.assertEqual(formula.certificate.claim().ratio.at(3), polished)
        self.assertTrue(picture_text(formula))

    def test_published(self):
        known = sp.published(speed="8/5")
        self.assertEqual(known.lower.formula.at("8/5"), known.lower.ratio)
        self.assertIn(known.lower.source, str(known))

    def test_maps(self):
        found = sp.maps(machines=2, window=2, jobs_per_size=2)
        self.assertEqual((found.ratio, sp.verify(found.certificate).bound), (Fraction(3, 2), "family"))
        self.assertIn("3/2", picture_text(found))

    def test_bench(self):
        Path("suite.json").write_text("""{"format": "stretchproof-suite", "version": 1, "instances": [{"name": "tiny",
            "set": "quick", "command": "lower", "speeds": "1,1", "ratio": "4/3", "grid": 3, "verdict": "proved"}]}""")
        found = sp.bench(os.environ["STRETCHPROOF_PROGRAM"], suite="suite.json", threads=1)
        self.assertEqual([(row.name, row.correct, row.runs[0].verdict) for row in found.rows],
                         [("tiny", True, "proved")])
        self.assertIn("1 of 1 verdicts", picture_text(found))


class Algorithms(InFolder):
    def test_schedule(self):
        found = sp.schedule(FIRST_FIT, [1, 1, 2, 2], machines=2, trace=True)
        self.assertEqual((found.machines, found.loads, found.ratio), ([0, 0, 0, 1], [4, 2], Fraction(4, 3)))
        self.assertEqual(len(set(found.rules)), 2)
        self.assertIn("ratio of 4/3", picture_text(found))
        self.assertEqual(sp.optimum(iter([1, 1, 2, 2]), machines=2).makespan, 3)
        self.assertIn("makespan is 0", picture_text(sp.schedule("greedy", [], machines=2)))
        self.assertIn("4 more machines", picture_text(sp.schedule("greedy", [1] * 600, machines=20)))

    def test_schedule_a_file(self):
        Path("jobs.csv").write_text("job,amount\na,1\nb,1\nc,2\n")
        found = sp.schedule("greedy", "jobs.csv", machines=2, column="amount")
        self.assertEqual((found.jobs, found.ratio), ([1, 1, 2], Fraction(3, 2)))
        with self.assertWarnsRegex(sp.Notice, "column= chooses") as caught:
            sp.schedule("greedy", "jobs.csv", machines=2)
        self.assertEqual(caught.filename, __file__)

    def test_attack(self):
        found = sp.attack("greedy", machines=2, model="online", eps=1, sizes=2, jobs=3, ratio="4/3")
        self.assertEqual((found.ratio, found.claimed_ratio), (Fraction(3, 2), Fraction(4, 3)))
        self.assertIn("above the claimed 4/3", picture_text(found))

    def test_certify(self):
        holds = sp.certify(FIRST_FIT.read_text(), speed=1)
        self.assertEqual((bool(holds), sp.verify(holds.certificate).ratio), (True, Fraction(4, 3)))
        fails = sp.certify(FIRST_FIT, speed=1, claim="5/4")
        self.assertEqual((bool(fails), fails.verdict, fails.certificate), (False, "refuted", None))
        self.assertGreater(sp.schedule(FIRST_FIT, fails.example.jobs, speed=1).ratio, Fraction(5, 4))
        self.assertIn("Refuted", picture_text(fails))
        best = sp.certify("greedy", machines=3, best=True)
        self.assertEqual((best.lower, best.upper), (Fraction(5, 3), Fraction(5, 3)))

    def test_certify_on_a_range(self):
        found = sp.certify("greedy", speed="1..3", best=True, model="online")
        self.assertEqual([part.speeds.start for part in found.parts], [1, sp.number("(1+sqrt(5))/2")])
        self.assertEqual((found.upper, found.parts[1].upper.at(2)), (None, Fraction(3, 2)))
        three = sp.certify("greedy", speed=2, speeds="1,1,s", claim=1)
        self.assertEqual(three.example.online.problem.speeds, [1, 1, 2])

    def test_experiment(self):
        found = sp.experiment(points=2, instances=5)
        self.assertEqual((found.instances, found.above_claim, len(found.csv.splitlines())), (10, 0, 11))
        self.assertEqual(found.worst_ratio, max(trial.ratio for at in found.speeds for trial in at.trials))
        self.assertTrue(picture_text(found))

    def test_export(self):
        certificate = sp.Certificate.load(STORED / "adversary-v1.json")
        self.assertTrue(sp.export(certificate, out="tree.dot").startswith("digraph"))
        self.assertEqual(Path("tree.dot").read_text(), sp.export(certificate.path, format="dot"))
        self.assertIn("<svg", sp.export(algorithm="safe-set", speed="1.72"))
        certificate.save("proof.json")
        self.assertRaisesRegex(sp.InputError, "would be lost", sp.export, "proof.json", format="dot", out="proof.json")
