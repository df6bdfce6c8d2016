// Intervals of speeds, whose ends may be roots of polynomials.
/* global Exact, ZERO, exactValue */
/* exported Interval */

const LAST_PLACE = new Exact(1n, 10n ** 15n); // of the decimals in the page of a folder

class End {
  /** A certificate writes a number or {root_of, between}. The page of a folder writes {exact, decimal}. */
  constructor(written) {
    const text = written.exact ?? written;
    const [, polynomial, ...between] = written.root_of ? ["", written.root_of, ...written.between]
      : /^the root of (.+) between (.+) and (.+)$/.exec(text) || [];
    Object.assign(this, { text, polynomial, between, decimal: written.decimal && exactValue(written.decimal) });
  }

  /** The sign of x minus this end. */
  sideOf(x) {
    if (this.decimal) {
      const gap = x.minus(this.decimal);
      if (gap.max(ZERO.minus(gap)).compare(LAST_PLACE) > 0) return gap.sign();
    }
    if (!this.polynomial) return x.compare(exactValue(this.text));
    const [low, high] = this.between.map((text) => exactValue(text));
    if (x.compare(low) <= 0) return -1;
    if (x.compare(high) >= 0) return 1;
    return -exactValue(this.polynomial, x).sign() * exactValue(this.polynomial, low).sign();
  }

  toFloat() {
    if (this.decimal || !this.polynomial) return (this.decimal || exactValue(this.text)).toFloat();
    const ends = this.between.map((text) => exactValue(text));
    while (ends[1].minus(ends[0]).compare(LAST_PLACE) > 0) {
      const middle = ends[0].plus(ends[1]).over(Exact.of(2));
      ends[this.sideOf(middle) < 0 ? 0 : 1] = middle;
    }
    return ends[0].toFloat();
  }

  toString() {
    const near = this.toFloat().toFixed(7);
    if (this.polynomial) return `the root of ${this.polynomial} near ${near}`;
    return /^\d+$/.test(this.text) ? this.text : `${this.text} ≈ ${Number(near)}`;
  }
}

/** Both ends belong to it. Without `to`, it has every larger speed. */
class Interval {
  constructor({ from, to }) {
    Object.assign(this, { from: new End(from), to: to && new End(to) });
    this.span = [this.from.toFloat(), to ? this.to.toFloat() : Infinity];
    this.isPoint = JSON.stringify(from) === JSON.stringify(to);
  }

  has(s) {
    return this.from.sideOf(s) >= 0 && (!this.to || this.to.sideOf(s) <= 0);
  }

  toString() {
    return this.isPoint ? `s = ${this.from}` : `s from ${this.from} ${this.to ? `to ${this.to}` : "up"}`;
  }
}
