"""Long calls: limits, progress, Ctrl-C, and other threads."""
import os
import signal
import subprocess
import sys
import threading
import unittest
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import stretchproof as sp
from support import ENDLESS, emptiest


class Control(unittest.TestCase):
    def test_a_time_limit_gives_no_verdict(self):
        proof = sp.lower(**ENDLESS, time_limit=0.05)
        self.assertEqual((bool(proof), proof.verdict), (False, "unknown"))
        self.assertIn("time limit of 0.05 s", str(proof))
        self.assertRaisesRegex(sp.Stopped, "time limit", sp.experiment, instances=10_000, time_limit=0.01)

    def test_ctrl_c_from_another_thread_ends_a_search(self):
        # That thread can run only because the search has let go of the interpreter's lock.
        self.addCleanup(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler))
        press = threading.Timer(0.05, os.kill, (os.getpid(), signal.SIGINT))
        with self.assertRaises(KeyboardInterrupt):
            press.start()
            sp.lower(**ENDLESS)
        self.assertTrue(sp.lower(machines=2, ratio="4/3", grid=3))

    def test_progress_shows_the_bracket_narrowing(self):
        seen = []
        found = sp.bound(speed="8/5", eps="1/50", progress=seen.append)
        self.assertIsNone(seen[0].latest)
        lowers = [now.latest.lower for now in seen if now.latest and now.latest.lower]
        self.assertEqual((lowers, lowers[-1]), (sorted(lowers), found.lower))
        self.assertIn("<= optimal ratio <=", str(seen[-1]))

    def test_progress_ends_a_call_by_raising(self):
        self.assertRaises(ZeroDivisionError, sp.lower, **ENDLESS, progress=lambda now: 1 / 0)
        self.assertRaises(ZeroDivisionError, sp.bound, machines=6, eps="1e-9", time_limit=None,
                          progress=lambda now: now.latest and 1 / 0)
        self.assertRaises(ZeroDivisionError, sp.bound, speed="1.45..1.6", exact=True, time_limit=None,
                          progress=lambda now: now.latest and 1 / 0)

    def test_calls_on_several_threads(self):
        with ThreadPoolExecutor(3) as pool:
            ratios = pool.map(lambda count: sp.attack(emptiest, machines=count, grid=count).ratio, (2, 3, 4))
        self.assertEqual(list(ratios), [Fraction(3, 2), Fraction(5, 3), Fraction(7, 4)])

    def test_the_interpreter_exits_while_a_daemon_thread_searches(self):
        script = ("import stretchproof as sp, threading; begun = threading.Event(); "
                  f"options = dict({ENDLESS}, progress=lambda now: begun.set()); "
                  "threading.Thread(target=sp.lower, kwargs=options, daemon=True).start(); begun.wait()")
        done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
