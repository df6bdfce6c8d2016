"""Tests what the page says of an algorithm's move, by trying all packings. It shares no argument with the page."""
import itertools
import re
from fractions import Fraction

NUMBER = r"(\d+(?:/\d+)?)"


def numbers(pattern, text):
    """For each place where the text has the pattern: the numbers that stand for its #."""
    return [[Fraction(x) for x in found.groups()] for found in re.finditer(pattern.replace("#", NUMBER), text)]


def loads_of(jobs, start=(0, 0)):
    """The loads of every schedule."""
    slow = {0}
    for job in jobs:
        slow |= {load + job for load in slow}
    total = sum(jobs)
    return [(start[0] + load, start[1] + total - load) for load in slow]


def sizes_in(text):
    """The largest size of a range in words, or one just below it; and likewise the least."""
    if single := numbers("The size #", text):
        return single[0] * 2
    [[low]], [[high]] = numbers("(?:from|above) #", text) or [[0]], numbers("(?:up to|below) #", text) or [[10**6]]
    step = Fraction(high - low, 10**9)
    return [high - step * ("below" in text), low + step * ("from" not in text)]


class Game:
    """The jobs up to one move. `kinds` collects which sorts of sentence were tested."""

    def __init__(self, model, speed, ratio, jobs, machines, kinds):
        speed, ratio = Fraction(speed), Fraction(ratio)
        self.model, self.speed, self.ratio, self.jobs, self.kinds = model, speed, ratio, jobs, kinds
        self.machine = machines[-1] - 1
        self.loads = [sum(job for job, machine in zip(jobs, machines) if machine == i) for i in (1, 2)]
        self.rest = 1 + speed - sum(jobs)
        self.gaps = [(1 - a, speed - b) for a, b in loads_of(jobs) if a <= 1 and b <= speed]
        self.limits = [ratio * self.yardstick([]) * s for s in (1, speed)]

    def yardstick(self, more):
        optimum = min(max(a, b / self.speed) for a, b in loads_of(self.jobs + more))
        assert self.model != "known-opt" or optimum <= 1
        assert self.model == "online" or sum(more) <= self.rest
        return optimum if self.model == "online" else max(optimum, 1)

    def found(self, pattern, text):
        every = numbers(pattern, text)
        if every:
            self.kinds.add(pattern)
        return every

    def free(self, loads):
        return [limit - load for limit, load in zip(self.limits, loads)]

    def largest(self):
        return max(map(max, self.gaps)) if self.model == "known-opt" else self.rest

    def total_above(self, size):
        return max(sum(gap for gap in gaps if gap > size) for gaps in self.gaps)

    def check_what_can_come(self, text, loads):
        free = self.free(loads)
        assert min(free) >= 0
        for [rest] in self.found("At most # can still come", text):
            assert rest == self.rest
        for [machine] in self.found("machine # can take all of it", text):
            assert self.rest <= free[int(machine) - 1]
        for small, total, machine in self.found("Jobs above # must share .*? most #, which fits on machine #", text):
            assert max(map(min, self.gaps)) <= small <= sum(free) - self.rest
            assert self.total_above(small) <= total <= free[int(machine) - 1]
        for tight, total in self.found("too large for machine # add up to at most #", text):
            assert self.total_above(free[int(tight) - 1]) == total <= free[2 - int(tight)]
        for [size] in self.found("No job can be above #", text):
            assert self.largest() == size <= min(free)
        for [size] in self.found("A job above # would raise", text):
            assert self.yardstick([size + Fraction(1, 10**9)]) > self.yardstick([])

    def check_safe(self, text):
        free, i = self.free(self.loads), self.machine
        assert self.found("Machine # has the load # and the limit #, so # is free. Machine # has # free", text) == [
            [i + 1, self.loads[i], self.limits[i], free[i], 2 - i, free[1 - i]]]
        self.check_what_can_come(text, self.loads)

    def check_other(self, text):
        loads = [load + self.jobs[-1] * (-1 if i == self.machine else 1) for i, load in enumerate(self.loads)]
        if self.found("makes no difference", text):
            assert self.speed == 1 and loads == self.loads[::-1]
            return
        assert numbers("the loads are # and #", text) == [loads]
        if self.found("It is safe too", text):
            self.check_what_can_come(text, loads)
            for gaps in self.gaps if self.model == "known-opt" else []:
                assert any(min(self.free(end)) >= 0 for end in loads_of(gaps, loads))
        elif self.found("That loses", text):
            [first] = self.found("A job of # can come next", text) or [[]]
            endings = text.split("If machine")[1:] or [text]
            assert len(endings) == 1 + len(first)
            for i, ending in enumerate(endings):
                [last] = self.found("a job of # can come,", ending) or self.found("jobs of # and #", ending) or [[]]
                start = [load + sum(first) * (i == j) for j, load in enumerate(loads)]
                makespan = min(max(a, b / self.speed) for a, b in loads_of(last, start))
                assert makespan > self.ratio * self.yardstick(first + last)
        else:
            assert self.found("The proof does not cover", text) and "loses" not in text

    def check_memory(self, text):
        for [most] in self.found("No packing leaves more than z. = # on a machine", text):
            assert self.largest() <= most
        for a, b in self.found("more than z. = # on one machine and more than z. = # on the other", text):
            assert not any(x > a and y > b for gaps in self.gaps for x, y in itertools.permutations(gaps))
        for u1, u2, spare in self.found("u₁ = # and u₂ = # free, together d = #", text):
            assert [u1, u2] == self.free(self.loads) and spare == u1 + u2 - self.rest
        values = {name: Fraction(x) for name, x in re.findall(rf"\b([uz].|d) = {NUMBER}", text)}
        for *sides, left, right in re.findall(rf"\n(.*) ≤ (.*), here {NUMBER} ≤ {NUMBER}", text):
            assert Fraction(left) <= Fraction(right)
            assert [sum(int(k or 1) * values[name] for k, name in re.findall(r"(\d*)([uz].|d)", side))
                    for side in sides] == [Fraction(left), Fraction(right)]
        for unit, *levels in self.found("units of #. It knows that the loads, rounded up, are # and #", text):
            assert all(0 <= level - load < unit for level, load in zip(levels, self.loads))
        for a, b in self.found("\n# and #", text):
            assert not any(x <= a and y <= b for x, y in loads_of(self.jobs))
