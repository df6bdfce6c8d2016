// Plays an adversary or a formula certificate (docs/formats/adversary.md, formula.md).
//
// A position never changes, so stepping back is going to its parent. The reader's machines keep their places;
// `order` says which of them stands at each place of a node's `next`.
/* global ZERO, ONE, exactValue */
/* exported Strategy */

class Strategy {
  /** `share` is how much of its amount of sand the other machine gets. */
  constructor(file, { speeds, s }, share) {
    Object.assign(this, { file, speeds, s, share });
    const order = speeds.map((_, i) => i);
    this.start = this.pastNothing({ node: 0, loads: speeds.map(() => ZERO), order, jobs: [], parent: null });
  }

  /** What comes at a position where the game goes on: {size}, or {sand} with an amount for each machine. */
  offer({ node }) {
    const { job, job_at_full: full, sand } = this.file.nodes[node];
    const value = (text) => exactValue(text, this.s);
    if (sand) return { sand: sand.map(value) };
    return { size: full ? value(job).times(ONE.minus(this.share)).plus(value(full).times(this.share)) : value(job) };
  }

  /** The position once `machine` takes what comes. Its node is null if that reaches the ratio. */
  after(at, machine) {
    return this.pastNothing({ ...this.placed(at, machine), parent: at, machine });
  }

  /** At some speeds and shares, a job or an amount of sand is 0. That leaves the reader nothing to choose. */
  pastNothing(at) {
    while (at.node !== null) {
      const { size, sand } = this.offer(at);
      const machine = (sand || [size]).findIndex((amount) => amount.sign() === 0);
      if (machine < 0) break;
      at = { ...at, ...this.placed(at, machine) };
    }
    return at;
  }

  placed(at, machine) {
    const { size, sand } = this.offer(at);
    const added = size
      ? [{ size, machine }]
      : sand.map((amount, i) => ({ size: i === machine ? amount : amount.times(this.share), machine: i, sand: true }));
    const loads = [...at.loads];
    for (const job of added) loads[job.machine] = loads[job.machine].plus(job.size);

    const { next } = this.file.nodes[at.node];
    const order = [...at.order];
    const place = order.indexOf(machine);
    if (this.file.format === "stretchproof-adversary") {
      order.sort((i, j) => this.speeds[i].compare(this.speeds[j]) || loads[j].compare(loads[i]));
    } else {
      const first = next.indexOf(next[place]);
      [order[first], order[place]] = [order[place], order[first]];
    }
    return { node: next[place], loads, order, jobs: [...at.jobs, ...added.filter((job) => job.size.sign() > 0)] };
  }
}
