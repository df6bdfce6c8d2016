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

  /** Returns {machine, rule, why, next}, or null for a job that breaks the promise. */
  place(at, size) {
    const job = new Shaded(size, ZERO.minus(size));
    const largest = at.marks[at.marks.length - 1];
    if (job.compare(largest) >= 0) return null;
    const { chain } = this.lessons[at.lesson];
    const k = chain.findIndex((link) => this.holds(this.after(at, link, job)));
    if (k < 0) return null;
    const next = this.tidied(this.after(at, chain[k], job));
    const least = chain.slice(0, k + 1).map((link) => this.leastSize(at, link));
    const from = least.pop();
    const to = least.reduce((x, y) => x.min(y), largest.real);
    return {
      machine: next.machine,
      next,
      rule: `lesson ${at.lesson}, piece ${k}`,
      why: `At these loads the lesson sends the sizes between ${from.withDecimal()} and ${to.withDecimal()} to ` +
        `machine ${next.machine + 1}, because the inequalities of lesson ${next.lesson} then hold.`,
    };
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
    return terms.map((term, i) => term.times(Exact.of(row[i]))).reduce((x, y) => x.plus(y));
  }

  holds(at) {
    const sign = (x) => x.compare(new Shaded(ZERO));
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

  /** The greatest lower bound on the job among the rows of a link. It only explains a move. */
  leastSize(at, link) {
    const operands = this.operands(at, link);
    const before = this.after(at, link, new Shaded(ZERO));
    let least = operands[0][1].real;
    for (const row of this.lessons[link.lesson].rows) {
      // Bit j - 1 of `choice` says that mark j takes its lowered operand.
      for (let choice = 0; choice < 1 << (operands.length - 1); choice++) {
        const lowered = operands.map((_, j) => ((2 * choice) >> j) & 1);
        const slope = lowered.reduce((total, bit, j) => total + bit * row[1 + j], row[before.machine ^ before.first]);
        if (slope <= 0) continue;
        const marks = operands.map((pair, j) => pair[lowered[j]]);
        least = least.max(this.excess(row, { ...before, marks }).real.over(Exact.of(slope)));
      }
    }
    return least;
  }
}
