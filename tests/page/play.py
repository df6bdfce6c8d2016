"""Plays the pages of `export --format html` in headless Chromium, and one of them in Firefox.

usage: play.py PROGRAM

If SCREENSHOTS names a folder, each test leaves a picture of its last page there.
"""
import json
import os
import random
import shutil
import subprocess
import sys
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path

sys.dont_write_bytecode = True
from browser import PATIENCE, Browser  # noqa: E402
from firefox import Firefox, wait_for  # noqa: E402
from sentences import Game, numbers, sizes_in  # noqa: E402

PROGRAM = Path(sys.argv.pop(1)).resolve()
SAND = {"format": "stretchproof-formula", "version": 2, "model": "known-opt", "speeds": ["1", "s"],
        "ratio": "(s+2)/(s+1)", "from": "2", "to": {"root_of": "s^3-30", "between": ["3", "4"]},
        "nodes": [{"sand": ["1/(s+1)", "s/(s+1)"], "next": [1, 3]}, {"job": "1", "next": [None, 2]},
                  {"job": "s-1/(s+1)", "job_at_full": "s-1", "next": [None, None], "packing": [1, 2]},
                  {"job": "s", "next": [None, None], "packing": [2]}]}
# These play whole games inside the page, which is far quicker than one message for each move.
EVERY_GAME = """{
  const ends = [], all = (selector) => [...document.querySelectorAll(selector)];
  const machines = (part) => all(`#${part} .machine`).map((it) =>
    [it.dataset.load, [...it.querySelectorAll(".job")].map((job) => job.title)]);
  const walk = () => {
    if (all(".lost").length) ends.push([machines("online"), machines("offline")]);
    all("button.machine").forEach((_, i) => {
      if (ends.length >= 40) return;
      all("button.machine")[i].click();
      walk();
      all("#back")[0].click();
    });
  };
  walk();
  ends }"""
SEND_LISTS = """%s.map((jobs) => {
  document.querySelector("#restart").click();
  const field = document.querySelector("#size");
  for (field.value of jobs) field.form.requestSubmit();
  return [...document.querySelectorAll("#log > li")].reverse().map((it) => [+it.dataset.machine, it.dataset.rule]) })"""
# For each move: its two reasons, the sizes like it, and all that unfolds; with exact numbers, and a line for each item.
REASONS = """[...document.querySelectorAll("#log > li > details")].reverse().map((move) => {
  const unfold = (it) => Object.assign(it, {open: true}).dispatchEvent(new Event("toggle"));
  unfold(move);
  unfold(move.lastChild);
  const copy = move.cloneNode(true);
  copy.querySelectorAll("data").forEach((it) => it.replaceWith(it.value));
  copy.querySelectorAll(".rounded").forEach((it) => it.remove());
  copy.querySelectorAll("li").forEach((it) => it.prepend("\\n"));
  return [...copy.children].slice(1).map((it) => it.textContent) })"""


def setUpModule():
    global FOLDER, BROWSER
    FOLDER = Path(tempfile.mkdtemp())
    unittest.addModuleCleanup(shutil.rmtree, FOLDER, ignore_errors=True)
    BROWSER = Browser(FOLDER)
    unittest.addModuleCleanup(BROWSER.close)


def run(arguments, status=0, text=None):
    done = subprocess.run([PROGRAM, *arguments.split()], cwd=FOLDER, capture_output=True, text=True, input=text,
                          timeout=PATIENCE)
    assert done.returncode == status, f"{arguments}: {done.stdout}{done.stderr}"
    return done.stdout if status == 0 else done.stderr


def send(*lists):
    return BROWSER.run(SEND_LISTS % json.dumps(lists, default=str))


def full_list(rng, speeds):
    """Jobs that fill both machines exactly. Coarse ones fall on the algorithms' thresholds."""
    jobs, grid = [], rng.choice([4, 6, 12, 20, 1009])
    for speed in speeds:
        cuts = sorted({Fraction(rng.randrange(1, grid), grid) for _ in range(rng.randrange(6))})
        jobs += [speed * (b - a) for a, b in zip([0, *cuts], [*cuts, 1])]
    rng.shuffle(jobs)
    return jobs


class Page(unittest.TestCase):
    def open(self, source, **size):
        run(f"export {source} --out page.html")
        BROWSER.open(FOLDER / "page.html", **size)

    def assert_quiet(self):
        self.assertEqual(BROWSER.seen("Runtime.exceptionThrown") + BROWSER.seen("Log.entryAdded"), [])
        self.assertEqual([it["request"]["url"] for it in BROWSER.seen("Network.requestWillBeSent")],
                         [(FOLDER / "page.html").as_uri()])
        self.assertTrue(BROWSER.run("document.documentElement.scrollWidth <= document.documentElement.clientWidth"))

    def tearDown(self):
        if BROWSER.seen("Page.loadEventFired"):
            if "SCREENSHOTS" in os.environ:
                BROWSER.screenshot(Path(os.environ["SCREENSHOTS"], f"{self._testMethodName}.png"))
            self.assert_quiet()

    def assert_always_loses(self, speeds, ratio, model="known-opt"):
        ends = BROWSER.run(EVERY_GAME)
        self.assertGreater(len(ends), 2)
        for online, offline in ends:
            def makespan(machines):
                for load, jobs in machines:
                    self.assertEqual(Fraction(load), sum(Fraction(job.split(": ")[1]) for job in jobs))
                return max(Fraction(load) / speed for (load, _), speed in zip(machines, speeds, strict=True))

            def contents(machines):
                jobs = sorted(job for _, jobs in machines for job in jobs if job.startswith("job"))
                return jobs, sum(Fraction(load) for load, _ in machines)
            self.assertEqual(contents(online), contents(offline))
            self.assertGreaterEqual(makespan(online), ratio * max(makespan(offline), model != "online"))
        self.assert_quiet()

    def assert_moves_as_schedule(self, options, speed, games=12, scale=1, claim=None):
        """With the `claim` of a model and a ratio, the reasons are tested too. Returns the kinds of them that came."""
        rng, seen, kinds = random.Random(15), set(), set()
        held = Fraction(1393, 985) if speed == "sqrt(2)" else Fraction(speed)  # job lists are rational
        lists = [[job * scale for job in full_list(rng, [1, held])] for _ in range(games)]
        for jobs, moves in zip(lists, send(*lists), strict=True):
            ours = json.loads(run(f"schedule --algorithm {options} --trace --json -",
                                  text=json.dumps(jobs, default=str)))
            self.assertEqual(moves, [[int(it[0]), it[1]] for it in zip(ours["machines"], ours["rules"])], jobs)
            seen.update(ours["rules"])
        self.assertGreater(len(seen), 3)
        self.assertEqual(len(BROWSER.run(REASONS)), len(lists[-1]))
        for jobs in lists[::3] if claim else []:
            self.assert_true_reasons((claim[0], speed, claim[1]), jobs[:8], kinds)
        self.assert_quiet()
        return kinds

    def assert_true_reasons(self, claim, jobs, kinds):
        machines = [machine for machine, _ in send(jobs)[0]]
        said = BROWSER.run(REASONS)
        games = [Game(*claim, jobs[:k], machines[:k], kinds) for k in range(1, len(jobs) + 1)]
        for game, (safe, other, alike, rest) in zip(games, said):
            with self.subTest(jobs=" ".join(map(str, game.jobs)), said=safe + other + alike + rest):
                game.check_safe(safe)
                game.check_other(other)
                game.check_memory(rest)
                plan = [line for line in rest.split("\n") if " goes to machine" in line]
                if plan:
                    self.assertEqual(sizes_in(plan[-1].split(".")[0])[0], game.largest())
        # The ends of a range of sizes are taken, and go where it says.
        k = len(games) // 3
        ends = sizes_in(said[k][2])
        moves = send(*([*games[k].jobs[:-1], size] for size in ends))
        self.assertEqual([[machine for machine, _ in it[k:]] for it in moves], [[games[k].machine + 1]] * 2, said[k][2])

    def assert_kinds(self, kinds, *words):
        self.assertEqual([word for word in words if not any(word in kind for kind in kinds)], [])

    def test_every_game_against_an_adversary_is_lost(self):
        for speeds, model, ratio, grid in [("1,1,1", "known-opt", "19/14", 14), ("1,1,3/2", "online", "3/2", 4),
                                           ("1,3/2", "known-sum", "4/3", 6)]:
            with self.subTest(model):
                run(f"lower --speeds {speeds} --model {model} --ratio {ratio} --grid {grid} --small --out lower.json")
                self.open("lower.json")
                self.assert_always_loses([Fraction(s) for s in speeds.split(",")], Fraction(ratio), model)

    def test_mouse_keys_and_tree_on_a_phone(self):
        run("lower --machines 3 --ratio 19/14 --grid 14 --small --out lower.json")
        self.open("lower.json", width=360, height=400)
        first = Fraction(json.loads((FOLDER / "lower.json").read_text())["nodes"][0]["job"])
        BROWSER.press("Tab", "Tab", "Enter")
        self.assertEqual(BROWSER.all("#online .machine", "dataset.load"), ["0", str(first), "0"])
        BROWSER.press("Backspace", "3")
        self.assertEqual(BROWSER.all("#online .machine", "dataset.load"), ["0", "0", str(first)])
        self.assertIn(f"loads 0, 0, {first}.", BROWSER.text("[aria-current]"))
        for control, unfolded in [("#fold", 0), ("#unfold", 1), ("#unfold", 4), ("#tree summary", 3)]:
            BROWSER.click(control)
            self.assertEqual(len(BROWSER.all("#tree details[open]")), unfolded)
        BROWSER.click("#tree button")
        self.assertEqual(BROWSER.all("#online .machine", "dataset.load"), ["0", "0", "0"])
        while BROWSER.all("button.machine"):
            BROWSER.click("button.machine:nth-child(3)")
            self.assertTrue(BROWSER.is_in_sight("#status"))
        BROWSER.press("Enter", "Enter")
        self.assertIn("You lose", BROWSER.text("#status"))
        self.assertIn("the ratio, at which you lose: 19/14", BROWSER.text("#online .legend"))

    def test_small_jobs_and_deep_trees_stay_in_sight_on_a_phone(self):
        # 41 jobs of 1/41, and then one of 1.
        states = [(total - less, less) for total in range(42) for less in range(total // 2 + 1) if total - less < 41]
        index = {state: k for k, state in enumerate(states)}
        nodes = [{"job": "1/41", "next": [index.get((a + 1, b)), index[max(a, b + 1), min(a, b + 1)]]} if a + b < 41
                 else {"job": "1", "next": [None, None]} for a, b in states]
        (FOLDER / "deep.json").write_text(json.dumps(
            {"format": "stretchproof-adversary", "version": 1, "model": "known-opt", "speeds": ["1", "1"],
             "ratio": "1", "nodes": nodes}))
        self.open("deep.json", width=360, height=640)
        BROWSER.press(*"1" * 40)
        self.assertEqual(BROWSER.all("#online .label"), ["1/41"] * 40)
        BROWSER.place("[aria-current] summary")
        self.assertTrue(BROWSER.is_in_sight("[aria-current] summary"))
        self.assertGreater(BROWSER.all("[aria-current] summary", "clientWidth")[0], 150)

    def test_a_large_strategy_is_built_only_where_it_is_seen(self):
        nodes = [{"job": "1/2", "next": [1, 1]}, {"job": "1/2", "next": [None, 2]}, {"job": "1", "next": [None, None]}]
        (FOLDER / "large.json").write_text(json.dumps(
            {"format": "stretchproof-adversary", "version": 1, "model": "online", "speeds": ["1", "1"], "ratio": "3/2",
             "nodes": nodes + nodes[-1:] * 99_997}))
        self.open("large.json")
        self.assertIn("100,000 nodes", BROWSER.text("h2"))
        self.assertLess(len(BROWSER.all("*", "tagName")), 100)

    def test_a_formula_with_sand(self):
        (FOLDER / "sand.json").write_text(json.dumps(SAND))
        self.open("sand.json")
        for speed, valid in [("3.108", False), ("sqrt(3)", False), ("3.107", True), ("2sqrt(2)", True), ("5/2", True)]:
            BROWSER.enter("#speed", speed)
            self.assertEqual("only for s from 2 to the root of s^3-30 near 3.1072325." in BROWSER.text("[role=alert]"),
                             not valid, speed)
        BROWSER.enter("#speed", "4")
        BROWSER.click("#restart")
        self.assertEqual((BROWSER.all("[role=alert]"), BROWSER.all("#speed", "value")), (["", ""], ["5/2"]))
        for share in ["0", "1", "1/3"]:
            BROWSER.enter("#share", share)
            self.assert_always_loses([1, Fraction(5, 2)], Fraction(9, 7))
        BROWSER.click("button.machine")

    def test_nobody_is_asked_where_nothing_goes(self):
        nodes = [{"sand": ["1/(s+1)", "s/(s+1)"], "next": [1, 5]}, {"job": "1", "next": [None, 2]},
                 {"job": "0", "next": [3, 4]}, *[{**SAND["nodes"][2], "packing": [1, 1, 2]}] * 2, SAND["nodes"][3]]
        (FOLDER / "zero.json").write_text(json.dumps({**SAND, "nodes": nodes}))
        self.open("zero.json")
        BROWSER.enter("#speed", "2")
        BROWSER.press("1", "2")
        self.assertIn("Job 2 has the size 5/3", BROWSER.text("#status"))
        BROWSER.press("Backspace")
        self.assertIn("Job 1 has the size 1.", BROWSER.text("#status"))

    def test_maps_move_as_in_schedule(self):
        kinds = set()
        for speed, model, ratio, grid in [("1", "known-opt", "4/3", 30), ("sqrt(2)", "known-opt", "11/8", 60),
                                          ("3/2", "known-sum", "7/5", 40), ("1", "online", "17/10", 12),
                                          ("3/2", "online", "17/10", 12), ("8/5", "known-opt", "11/8", 80)]:
            with self.subTest(speed=speed, model=model):
                run(f"upper --speed {speed} --model {model} --ratio {ratio} --grid {grid} --threads 1 --out map.json")
                self.open("map.json")
                told = {"known-opt": "--opt 1", "known-sum": "--total 5/2", "online": ""}[model]
                kinds |= self.assert_moves_as_schedule(f"map.json {told}", speed, scale=7 if model == "online" else 1,
                                                       claim="sqrt" not in speed and (model, ratio))
        for texts in (["0.38"], ["0.21", "1.18"]):  # random lists seldom come to two jobs that win, three, or rooms
            self.assert_true_reasons(("known-opt", "8/5", "11/8"), [Fraction(text) for text in texts], kinds)
        self.assert_kinds(kinds, "all of it", "must share", "too large for", "would raise", "no difference", "safe too",
                          "come next", "can come,", "jobs of", "does not cover", "units of", "\n# and")

    def test_lessons_move_as_in_schedule(self):
        for speed in ["sqrt(2)", "29/20"]:
            with self.subTest(speed):
                run(f"bound --exact --speed {speed} --threads 1 --out exact")
                self.open("exact/upper.json")
                ratio = json.loads((FOLDER / "exact/upper.json").read_text())["ratio"]
                kinds = self.assert_moves_as_schedule("exact/upper.json --opt 1", speed, games=20,
                                                      claim="sqrt" not in speed and ("known-opt", ratio))
        self.assert_kinds(kinds, "on a machine", "on the other", "u₁", "That loses", "safe too")

    def test_the_largest_size_that_is_offered_is_the_largest_that_is_taken(self):
        run("upper --speed 8/5 --ratio 7/5 --grid 30 --out map.json")
        self.open("map.json")
        send(["0.68", "0.62", "0.54"])
        self.assertIn("any size up to 0.46.", BROWSER.text("#status"))
        BROWSER.enter("#size", "0.460000001")
        self.assertIn("any size up to 0.46.", BROWSER.text("[role=alert]"))
        BROWSER.click("#restart")
        self.assertEqual(BROWSER.text("[role=alert]"), "")
        # These have too many packings to list.
        jobs = [Fraction(1, 8) + Fraction(1, 10 * 2**k) for k in range(14)]
        send(jobs)
        [[largest]] = numbers("up to # ≈ [0-9.]+, and perhaps a little more", BROWSER.text("#status"))
        BROWSER.enter("#size", str(largest))
        self.assertIn("Job 15 goes", BROWSER.text("#status"))

    def test_typed_sizes_are_exact_or_refused(self):
        run("upper --speed 3/2 --ratio 7/5 --grid 30 --out map.json")
        self.open("map.json", width=360)
        for size, message in [("<b>x</b>", "“<b>x</b>” is not a number"), ("", "not a number"), ("1/0", "zero"),
                              ("-1", "above 0"), ("1/2s", "after a division"), ("1.51", "no packing"), ("0.1+.2", ""),
                              ("sqrt(8)/4", ""), ("sqrt(3)/9", "cannot be mixed"), ("1e-30", ""), ("s", "no packing")]:
            BROWSER.enter("#size", size)
            alert = BROWSER.text("[role=alert]")
            self.assertTrue(message in alert if message else not alert, f"{size}: {alert}")
        self.assertEqual([text.split()[2] for text in BROWSER.all("#log > li > details > summary")],
                         [f"1/{10**30}", "sqrt(2)/2", "0.3"])
        rounded = BROWSER.all("#log", "innerText")[0]
        BROWSER.click("#exactly")
        self.assertEqual(["≈" in text for text in (rounded, *BROWSER.all("#log", "innerText"))], [True, False])
        BROWSER.click("#back")
        self.assertEqual(len(BROWSER.all("#log > li")), 2)

    def test_a_range_shows_each_piece_and_plays_it(self):
        pieces = json.loads(run("bound --exact --speed 1.2..1.3 --threads 1 --out range --json"))["pieces"]
        name = "<!--<script>&amp;.json"
        (FOLDER / pieces[0]["lower_certificate"]).rename(FOLDER / "range/lower" / name)
        self.open("range")
        self.assertIn(f"lower/{name}", BROWSER.all("#piece code"))
        for piece in pieces:
            self.assertEqual(BROWSER.all("#piece dd b"), [piece["lower"], piece["upper"]])
            BROWSER.press("ArrowRight")
        BROWSER.press("0")
        BROWSER.settle()
        whole = BROWSER.all("#plot .column")
        for across, piece in [(0.09, pieces[0]), (0.98, pieces[-1])]:
            BROWSER.mouse("#plot", ["mouseMoved"], across)
            self.assertEqual(BROWSER.all("#piece dd b"), [piece["lower"], piece["upper"]])
        BROWSER.mouse("#plot", ["mouseWheel"] * 4, deltaX=0, deltaY=-100)
        BROWSER.settle()
        self.assertGreater(float(BROWSER.all("#plot .column")[0]), float(whole[0]))
        BROWSER.click("#whole")
        self.assertEqual(BROWSER.all("#plot .column"), whole)

        self.assertRegex(BROWSER.text("#piece .upper code"), r"^upper/book.json, start \d+$")
        BROWSER.run("URL.createObjectURL = (blob) => { window.saved = blob; return 'blob:'; };"
                    "HTMLAnchorElement.prototype.click = () => {}")
        BROWSER.click("#piece .upper .save")
        (FOLDER / "start.json").write_text(BROWSER.run("saved.text()"))
        BROWSER.click("#piece .upper .play")
        speed = BROWSER.all("#speed", "value")[0]
        self.assert_moves_as_schedule(f"start.json --speed {speed} --opt 1", speed)
        BROWSER.click("#piece .lower .save")
        self.assertIn(pieces[-1]["lower"], run("verify -", text=BROWSER.run("saved.text()")))

    def test_a_range_answers_a_speed_and_leads_to_a_game_and_back(self):
        (FOLDER / "one/lower").mkdir(parents=True)
        (FOLDER / "one/lower/sand.json").write_text(json.dumps(SAND))
        self.open("one")
        for speed, answer in [("3.10723250595385886687", "at least"), ("3.10723250595385886688", "no certificate"),
                              ("2", "at least 4/3"), ("1e400", "no certificate"), ("2.5", "at least 9/7 ≈ 1.28571.")]:
            BROWSER.enter("#at", speed)
            self.assertIn(answer, BROWSER.text("#answer"), speed)
        BROWSER.click("#piece .play")
        BROWSER.press("2", "ArrowRight")
        self.assertEqual(BROWSER.all("#speed", "value") + BROWSER.all("#online .machine", "dataset.load"),
                         ["5/2", "0", "5/7"])
        BROWSER.click("#to-plot")
        self.assertTrue(BROWSER.is_in_sight("#plot") and not BROWSER.text("#game"))
        BROWSER.click("#piece .play")
        BROWSER.click("#next")
        self.assertEqual(BROWSER.text("#game"), "")
        outline = "getComputedStyle(document.querySelector('#plot .chosen')).stroke"
        self.assertNotEqual(BROWSER.run(outline), "none")
        BROWSER.click("#release")
        self.assertEqual(BROWSER.run(outline), "none")

    def test_gestures_and_saving_in_firefox(self):
        (FOLDER / "fox/lower").mkdir(parents=True)
        (FOLDER / "fox/lower/sand.json").write_text(json.dumps(SAND))
        (FOLDER / "fox/pieces.csv").write_text("2,3,2,3\n")
        run("export fox --out fox.html")
        fox = Firefox(FOLDER)
        self.addCleanup(fox.close)
        fox.connect()
        fox.call("Navigate", url=(FOLDER / "fox.html").as_uri())

        def window():
            ticks = [float(tick) for tick in fox.all("#plot .column")]
            return ticks[0], ticks[-1] - ticks[0]
        fox.stroke("#plot", "touch", [0])
        self.assertEqual(fox.all(".held #release"), ["Let go"])
        whole = window()
        fox.stroke("#plot", "touch", [-30, -60, -120], [30, 60, 120])
        pinched = window()
        self.assertLess(pinched[1], whole[1] / 3)
        for kind in ("touch", "mouse"):
            before = window()
            fox.stroke("#plot", kind, [100, 0, -100])
            self.assertGreater(window()[0], before[0], kind)
        turn = {"type": "scroll", "origin": fox.find("#plot"), "x": 0, "y": 0, "deltaX": 0, "deltaY": 100}
        fox.act({"type": "wheel", "id": "wheel", "actions": [turn] * 4})
        wait_for(lambda: window()[1] > 1.5 * pinched[1])
        fox.stroke("#piece .save", "mouse", [0])
        self.assertIn("(s+2)/(s+1)", run("verify -", text=fox.saved()))

    def test_a_sweep_on_a_phone(self):
        run("sweep --speed 1.15..1.25 --grid 20 --formulas --threads 1 --out sweep")
        self.open("sweep", width=360, height=560)
        BROWSER.settle()
        self.assertEqual(len(BROWSER.all("#plot circle")), 6)
        BROWSER.stroke("#plot", [150])
        self.assertIn("At s = 5/4 = 1.25, the optimal ratio is at least", BROWSER.text("#answer"))
        self.assertTrue(BROWSER.is_in_sight("#answer"))
        BROWSER.stroke("#plot", [-20, -40, -100], [20, 40, 100])
        self.assertEqual(len(BROWSER.all("#plot circle")), 2)
        self.assertEqual(BROWSER.all("#piece code"), ["speeds/s5_4/lower.json", "speeds/s5_4/upper.json"])
        self.assertIn("Epstein", BROWSER.text("#piece"))
        BROWSER.click("#piece .lower .play")
        proof = FOLDER / "sweep/speeds/s5_4/lower.json"
        file = json.loads(proof.read_text())
        self.assert_always_loses([1, Fraction(5, 4)], Fraction(file["ratio"]))

        proof.write_text(json.dumps({**file, "ratio": "3/2"}))
        self.assertIn("s5_4/lower.json", run("export sweep --format html", status=2))

    def test_what_has_no_page_is_refused(self):
        run("upper --machines 3 --ratio 3/2 --grid 6 --out three.json")
        self.assertIn("map for two machines", run("export three.json --format html", status=2))
        (FOLDER / "empty").mkdir()
        self.assertIn("holds no results", run("export empty --format html", status=2))
        self.assertIn("only as html", run("export empty --format svg", status=2))
        run("export - --out false.html", status=2, text=json.dumps({**SAND, "ratio": "3/2"}))
        self.assertFalse((FOLDER / "false.html").exists())


unittest.main()
