// What the jobs so far mean for those to come, on two machines: their packings, the optimum, and the sizes that the
// model still allows. It knows nothing of any certificate.
/* global Refusal, ZERO, ONE, sum, loadsOf, makespanOf, packWithin, bestPacking */
/* exported Outlook, thinned */

/** What each model promises the algorithm. */
const PROMISES = {
  "known-opt": { optimum: true, total: true, words: () => "Your jobs must have an offline packing within the time 1." },
  "known-sum": { total: true, words: (all) => `Your jobs add up to ${all} in the end, so the optimum is at least 1.` },
  online: { words: () => "Any sizes may come." },
};

/** At most `most` entries, evenly spread, with the first and the last. */
const thinned = (list, most) => (list.length <= most ? list
  : Array.from({ length: most }, (_, k) => list[Math.round((k * (list.length - 1)) / (most - 1))]));

class Outlook {
  /**
   * `packings` are {load, machines}: each load that machine 1 can have, in ascending order, and a digit for each job.
   * With a known optimum they are only those within the time 1. If there were too many, they are not `complete`.
   */
  constructor(model, speeds, { jobs = [], packings = [{ load: ZERO, machines: "" }], complete = true, best } = {}) {
    const promise = PROMISES[model];
    Object.assign(this, { model, speeds, jobs, packings, complete, promise, total: sum(jobs.map((job) => job.size)) });
    this.best = best || { schedule: [], sure: true };
    const packed = makespanOf(speeds, this.best.schedule);
    this.yardstick = promise.total || jobs.length === 0 ? packed.max(ONE) : packed;
    this.isYardstickSure = this.best.sure || (promise.total && packed.compare(ONE) <= 0); // else it may be lower

    // The total that can still come, and a size up to which every next job is allowed. Online, both are null.
    this.rest = promise.total ? sum(speeds).minus(this.total) : null;
    this.largest = !promise.optimum ? this.rest
      : ONE.minus(packings[0].load).max(speeds[1].minus(this.total).plus(packings[packings.length - 1].load));
    this.isLargestSure = !promise.optimum || complete || this.largest.compare(this.rest.min(speeds[1])) === 0;
  }

  promiseInWords() {
    return this.promise.words(sum(this.speeds).plain());
  }

  allowedInWords() {
    if (!this.largest) return "";
    if (this.rest.sign() === 0) return "No more jobs can come.";
    const { largest } = this;
    return `The next job may have any size up to ${largest.isDecimal() ? largest.plain() : largest.withDecimal()}` +
      (this.isLargestSure ? "." : ", and perhaps a little more.");
  }

  /** The outlook after one more job. Throws a Refusal if that breaks the promise. */
  after(size) {
    const { speeds, promise } = this;
    const refuse = (why) => {
      throw new Refusal(`${why} ${this.allowedInWords()}`);
    };
    const job = { size, machine: 1, number: this.jobs.length };
    const jobs = [...this.jobs, job];
    const least = this.total.plus(size).minus(speeds[1]);
    let packings = [
      ...this.packings.map(({ load, machines }) => ({ load, machines: `${machines}1` })),
      ...this.packings.map(({ load, machines }) => ({ load: load.plus(size), machines: `${machines}0` })),
    ].filter(({ load }) => !promise.optimum || (load.compare(ONE) <= 0 && load.compare(least) >= 0))
      .sort((a, b) => a.load.compare(b.load))
      .filter(({ load }, k, all) => k === 0 || load.compare(all[k - 1].load) > 0);
    if (packings.length === 0) {
      const { schedule, sure } = this.isLargestSure ? { sure: true } : packWithin(speeds, ONE, jobs);
      if (!schedule)
        refuse(sure ? "With that job the list has no packing within the time 1, which you promised."
          : "This page cannot tell whether the list still has a packing within the time 1.");
      packings = [{ load: loadsOf(speeds, schedule)[0], machines: schedule.map((it) => it.machine).join("") }];
    }
    if (this.rest && size.compare(this.rest) > 0)
      refuse(`That job brings the total above ${sum(speeds).plain()}, which you promised.`);

    const most = promise.optimum ? 2048 : 32; // only a known optimum needs them all
    const kept = thinned(packings, most);
    const time = ({ load }) => load.max(this.total.plus(size).minus(load).over(speeds[1]));
    const even = this.total.plus(size).over(sum(speeds));
    const above = packings.findIndex(({ load }) => load.compare(even) >= 0);
    const [{ machines }] = (above < 0 ? packings.slice(-1) : packings.slice(Math.max(above - 1, 0), above + 1))
      .sort((a, b) => time(a).compare(time(b)));
    const schedule = jobs.map((it, k) => ({ ...it, machine: Number(machines[k]) }));
    const best = this.complete ? { schedule, sure: true } : bestPacking(speeds, schedule);
    const complete = this.complete && kept === packings;
    return new Outlook(this.model, speeds, { jobs, packings: kept, complete, best });
  }

  /** For each known packing within a time: its gaps on the two machines. */
  gapsWithin(time) {
    const fast = time.times(this.speeds[1]).minus(this.total);
    return [loadsOf(this.speeds, this.best.schedule)[0], ...this.packings.map(({ load }) => load)]
      .map((load) => [time.minus(load), fast.plus(load)])
      .filter((gaps) => gaps.every((gap) => gap.sign() >= 0));
  }
}
