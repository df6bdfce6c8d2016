// Runs a lessons certificate (docs/formats/lessons.md), with the moves of src/algorithm/lesson_algorithm.cpp.
/* global Exact, ZERO, ONE, sum */
/* exported LessonPlayer */

/** real + tiny·ε. A job counts as 1 − ε times its size, which only breaks ties. */
class Shaded {
  constructor(real, tiny = ZERO) { Object.assign(this, { real, tiny }); }
  plus(y) { return new Shaded(this.real.plus(y.real), this.tiny.plus(y.tiny)); }
  minus(y) { return new Shaded(this.real.minus(y.real), this.tiny.minus(y.tiny)); }
  times(factor) { return new Shaded(this.real.times(factor), this.tiny.times(factor)); }
  compare(y) { return this.real.compare(y.real) || this.tiny.compare(y.tiny); }
  min(y) { return this.compare(y) <= 0 ? this : y; }
  max(y) { return this.compare(y) >= 0 ? this : y; }
}

const NOTHING = new Shaded(ZERO);

class LessonPlayer {
  /** Sizes stay in units of the optimum, so the constant of a row is multiplied by `spare`. */
  constructor(file, { speeds, ratio }) {
    this.lessons = file.lessons;
    this.spare = new Shaded(ratio.minus(ONE).times(sum(speeds)));
    this.start = {
      lesson: file.start.lesson,
      first: file.start.swapped ? 1 : 0, // the machine that the lesson calls 1
      free: speeds.map((speed) => new Shaded(ratio.times(speed))),
      marks: [ZERO, ...speeds].map((mark) => new Shaded(mark)),
    };
  }

  /** Returns {machine, rule, next, isOtherCovered()}, or null for a job that breaks the promise. */
  place(at, size) {
    const job = new Shaded(size, ZERO.minus(size));
    if (job.compare(at.marks[at.marks.length - 1]) >= 0) return null;
    const { chain } = this.lessons[at.lesson];
    const works = (link) => this.holds(this.after(at, link, job));
    const k = chain.findIndex(works);
    if (k < 0) return null;
    const next = this.tidied(this.after(at, chain[k], job));
    // The proof needs only that the next situation is in some lesson, so a link may be tried on either machine.
    const isOtherCovered = () => chain.some((link) =>
      [false, true].some((swapped) => works({ ...link, swapped, machine: 3 - chain[k].machine })));
    return { machine: next.machine, next, rule: `lesson ${at.lesson}, piece ${k}`, isOtherCovered };
  }

  /** Where the sizes up to a legal size go, largest first: {from, withFrom, to, withTo, machine}. */
  *ranges(at, largest) {
    let [to, withTo] = [largest, true];
    for (const link of this.lessons[at.lesson].chain) {
      const { real, tiny } = this.leastSize(at, link);
      const [from, withFrom] = real.sign() > 0 ? [real, tiny.plus(real).sign() <= 0] : [ZERO, false];
      if (from.compare(to) >= (withFrom && withTo ? 1 : 0)) continue;
      yield { from, withFrom, to, withTo, machine: at.first ^ (link.machine - 1) };
      if (from.sign() === 0) return;
      [to, withTo] = [from, !withFrom];
    }
  }

  /** The situation without its ε, and the lesson's rows. Their `factors` are of the free spaces, marks and spare. */
  memory({ lesson, first, free, marks }) {
    const terms = [...free, ...marks.slice(1), this.spare].map((term) => term.real);
    const rows = this.lessons[lesson].rows.map((row) => {
      const factors = [row[first], row[1 - first], ...row.slice(2, -1), -row[row.length - 1]];
      const side = (sign) => sum(factors.map((factor, i) => terms[i].times(Exact.of(Math.max(sign * factor, 0)))));
      return { factors, left: side(1), right: side(-1) };
    });
    return { free: terms.slice(0, 2), marks: marks.map((mark) => mark.real), spare: this.spare.real, rows };
  }

  after(at, link, job) {
    const machine = at.first ^ (link.machine - 1);
    return {
      machine,
      lesson: link.lesson,
      first: link.swapped ? 1 - at.first : at.first,
      free: at.free.map((u, i) => (i === machine ? u.minus(job) : u)),
      marks: this.operands(at, link).map(([kept, lowered]) => kept.max(lowered.minus(job))),
    };
  }

  /** For each next mark: the mark that it keeps, and the one from which the job is taken. */
  operands({ marks }, { sources }) {
    return sources.map((p, j) => [marks[p], marks[marks.length - 1 - sources[sources.length - 1 - j]]]);
  }

  /** The left side of a row minus its right side. */
  excess(row, { first, free, marks }) {
    const terms = [free[first], free[1 - first], ...marks.slice(1), this.spare.times(Exact.of(-1))];
    return terms.reduce((total, term, i) => (row[i] ? total.plus(term.times(Exact.of(row[i]))) : total), NOTHING);
  }

  holds(at) {
    const sign = (x) => x.compare(NOTHING);
    return (
      at.free.every((u) => sign(u) >= 0) &&
      sign(at.marks[0]) === 0 &&
      this.lessons[at.lesson].rows.every((row) => sign(this.excess(row, at)) <= 0)
    );
  }

  tidied(at) {
    const work = at.free[0].plus(at.free[1]).minus(this.spare);
    const marks = [...at.marks];
    for (let i = 0, j = marks.length - 1; i <= j; i++, j--) {
      marks[i] = marks[i].min(work.times(new Exact(1n, 2n)));
      marks[j] = marks[j].min(work.minus(marks[i]));
    }
    return { ...at, marks };
  }

  /** The greatest lower bound on the job among the rows of a link. A job takes the first link that it is not below. */
  leastSize(at, link) {
    const operands = this.operands(at, link);
    const before = { ...this.after(at, link, NOTHING), marks: operands.map(([kept]) => kept) };
    let least = operands[0][1];
    for (const row of this.lessons[link.lesson].rows) {
      // Each choice of operands demands excess ≤ slope · job. A lowered one that is no larger demands nothing new.
      let choices = [{ excess: this.excess(row, before), slope: row[before.machine ^ before.first] }];
      operands.forEach(([kept, lowered], j) => {
        if (j === 0 || row[1 + j] === 0 || lowered.compare(kept) <= 0) return;
        const more = lowered.minus(kept).times(Exact.of(row[1 + j]));
        choices = choices.flatMap((it) => [it, { excess: it.excess.plus(more), slope: it.slope + row[1 + j] }]);
      });
      for (const { excess, slope } of choices)
        if (slope > 0) least = least.max(excess.times(new Exact(1n, BigInt(slope))));
    }
    return least;
  }
}
