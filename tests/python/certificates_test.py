import gzip
import json
from fractions import Fraction
from pathlib import Path

import stretchproof as sp
from support import STORED, InFolder, emptiest, picture_text


class Certificates(InFolder):
    def test_every_kind_is_loaded_read_saved_and_drawn(self):
        files = [file for file in STORED.iterdir() if file.suffix in (".json", ".dot") and "sweep" not in file.name]
        self.assertGreater(len(files), 15)
        for file in files:
            with self.subTest(file.name):
                certificate = sp.Certificate.load(file)
                claim, checked = certificate.claim(), sp.verify(certificate)
                self.assertEqual((True, claim.format, claim.bound), (checked.valid, checked.format, checked.bound))
                self.assertEqual(certificate.structure()["format"], claim.format)
                self.assertTrue(picture_text(certificate))
                certificate.save("copy")
                self.assertEqual(Path("copy").read_bytes(), file.read_bytes())

    def test_a_packed_file(self):
        data = (STORED / "map-v1.json").read_bytes()
        Path("map.json.gz").write_bytes(gzip.compress(data))
        self.assertEqual(sp.Certificate.load("map.json.gz"), sp.Certificate(data))

    def test_every_play_of_an_adversary_reaches_its_ratio(self):
        nodes = sp.lower(machines=3, ratio="4/3", grid=6).certificate.nodes()

        def least_makespan(index, loads):
            ends = []
            for machine, reply in enumerate(nodes[index].replies):
                after = sorted(loads[:machine] + [loads[machine] + nodes[index].job] + loads[machine + 1:])[::-1]
                ends.append(after[0] if reply is None else least_makespan(reply, after))
            return min(ends)

        self.assertEqual(least_makespan(0, [0, 0, 0]), Fraction(4, 3))

    def test_formulas_and_maps_are_walked(self):
        self.assertIsInstance(sp.Certificate.load(STORED / "formula-v1.json").nodes()[0].job, sp.Formula)
        certificate = sp.Certificate.load(STORED / "map-v1.json")
        self.assertEqual(len(certificate.pairs()), len(certificate.structure()["pairs"]))
        self.assertRaises(sp.InputError, certificate.nodes)

    def test_a_false_claim_is_neither_valid_nor_drawn(self):
        file = json.loads((STORED / "adversary-v1.json").read_text())
        forged = sp.Certificate(json.dumps({**file, "ratio": "19/10"}))
        self.assertEqual(forged.claim().ratio, Fraction(19, 10))
        checked = sp.verify(forged)
        self.assertEqual((bool(checked), checked.ratio), (False, None))
        self.assertIn("Not valid", picture_text(checked))
        self.assertIn("cannot be shown", picture_text(forged))
        self.assertRaises(sp.InputError, forged.svg)

    def test_a_name_stays_text_in_a_picture(self):
        def named(loads, size):
            return emptiest(loads, size)

        named.__name__ = "</text><b>&\x01"
        self.assertIn("</text><b>&", picture_text(sp.attack(named, machines=2, grid=2)))
