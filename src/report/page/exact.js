// Exact numbers (a + b·√d)/c, and the grammar of numbers and formulas in docs/formats/common.md.
// Floating point only ever sets a length on the screen.
/* exported Refusal, Exact, ZERO, ONE, sum, exactValue, floatFormula */

/** A mistake in what the reader typed. Its message is shown. */
class Refusal extends Error {}

const signOf = (x) => (x > 0n ? 1 : x < 0n ? -1 : 0);

function gcd(a, b) {
  while (b !== 0n) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
}

function wholeRoot(n) {
  let root = 1n << BigInt(2 * n.toString(16).length);
  while (root * root > n) root = (root + n / root) / 2n;
  return root;
}

class Exact {
  /** d has no square factor. */
  constructor(a, c = 1n, b = 0n, d = 0n) {
    if (c === 0n) throw new Refusal("That divides by zero.");
    const common = c === 1n ? 1n : gcd(gcd(c, a), b) * BigInt(signOf(c));
    Object.assign(this, { a: a / common, b: b / common, c: c / common, d: b === 0n ? 0n : d });
  }

  static of(whole) {
    return new Exact(BigInt(whole));
  }

  /** The square root in this number or the other. */
  rootWith(other) {
    if (this.d && other.d && this.d !== other.d)
      throw new Refusal(`The square roots of ${this.d} and ${other.d} cannot be mixed.`);
    return this.d || other.d;
  }

  plus(y) {
    return new Exact(this.a * y.c + y.a * this.c, this.c * y.c, this.b * y.c + y.b * this.c, this.rootWith(y));
  }

  minus(y) {
    return new Exact(this.a * y.c - y.a * this.c, this.c * y.c, this.b * y.c - y.b * this.c, this.rootWith(y));
  }

  times(y) {
    const d = this.rootWith(y);
    return new Exact(this.a * y.a + this.b * y.b * d, this.c * y.c, this.a * y.b + this.b * y.a, d);
  }

  over(y) {
    return this.times(new Exact(y.a * y.c, y.a * y.a - y.b * y.b * y.d, -y.b * y.c, y.d));
  }

  sqrt() {
    if (this.d || this.a < 0n) throw new Refusal("Only a rational that is not negative has a square root here.");
    if (this.a === 0n) return this;
    if (this.a * this.c > 10n ** 15n) throw new Refusal("That square root is too large.");
    let [inside, outside] = [Number(this.a * this.c), 1];
    for (let p = 2; p * p <= inside; p++) for (; inside % (p * p) === 0; inside /= p * p) outside *= p;
    return inside === 1 ? new Exact(BigInt(outside), this.c) : new Exact(0n, this.c, BigInt(outside), BigInt(inside));
  }

  sign() {
    const [a, b] = [signOf(this.a), signOf(this.b)];
    return a * b >= 0 ? a || b : a * signOf(this.a * this.a - this.b * this.b * this.d);
  }

  /** The sign of this minus y, also for two different square roots. */
  compare(y) {
    if (!this.d && !y.d) return signOf(this.a * y.c - y.a * this.c);
    if (!this.d || !y.d || this.d === y.d) return this.minus(y).sign();
    for (let scale = Exact.of(1000); ; scale = scale.times(scale)) {
      const gap = signOf(this.times(scale).floor() - y.times(scale).floor());
      if (gap !== 0) return gap;
    }
  }

  min(y) {
    return this.compare(y) <= 0 ? this : y;
  }

  max(y) {
    return this.compare(y) >= 0 ? this : y;
  }

  floor() {
    const root = this.d ? wholeRoot(this.b * this.b * this.d) : 0n;
    const top = this.a + (this.b < 0n ? -root - 1n : root);
    return (top < 0n ? top - this.c + 1n : top) / this.c;
  }

  ceil() {
    return -new Exact(-this.a, this.c, -this.b, this.d).floor();
  }

  toFloat() {
    return Number(this.times(Exact.of(2n ** 60n)).floor()) / 2 ** 60;
  }

  toString() {
    const size = this.b < 0n ? -this.b : this.b;
    const root = `${this.b < 0n ? "-" : this.a ? "+" : ""}${size === 1n ? "" : `${size}*`}sqrt(${this.d})`;
    const top = !this.d ? `${this.a}` : this.a ? `${this.a}${root}` : root;
    return this.c === 1n ? top : this.d && this.a ? `(${top})/${this.c}` : `${top}/${this.c}`;
  }

  /** Whether a decimal of a few places is exactly this number. */
  isDecimal() {
    return !this.d && 10n ** 6n % this.c === 0n;
  }

  /** As a decimal, if that is exact. */
  plain() {
    if (!this.isDecimal() || this.c === 1n) return `${this}`;
    const digits = `${((this.a < 0n ? -this.a : this.a) * 10n ** 6n) / this.c}`.padStart(7, "0");
    return `${this.a < 0n ? "-" : ""}${digits.slice(0, -6)}.${digits.slice(-6).replace(/0+$/, "")}`;
  }

  /** Six digits; or nothing, if floating point does not have them. */
  rounded() {
    const x = this.toFloat();
    return Math.abs(x) > 1e-10 && Number.isFinite(x) ? `${Number(x.toPrecision(6))}` : "";
  }

  /** "4/3 ≈ 1.33333" or "8/5 = 1.6"; a whole number stands alone. */
  withDecimal() {
    if (this.isDecimal()) return this.c === 1n ? `${this}` : `${this} = ${this.plain()}`;
    return this.rounded() ? `${this} ≈ ${this.rounded()}` : `${this}`;
  }
}

const ZERO = Exact.of(0);
const ONE = Exact.of(1);
const sum = (numbers) => numbers.reduce((total, x) => total.plus(x), ZERO);

/** Reads a formula in s as a function of s. `make` turns an Exact into the type of number to compute with. */
function readFormula(text, make) {
  const tokens = text.replace(/−/g, "-").match(/(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d{1,3}(?!\d))?|[a-z]+|\S/gi) || [];
  let at = 0;
  const fail = (why = "Try 0.25, 1/3 or sqrt(2)/2.") => {
    throw new Refusal(`“${text.slice(0, 60)}” is not a number. ${why}`);
  };
  const take = (...wanted) => (wanted.includes(tokens[at]) ? tokens[at++] : "");
  const constant = (exact) => {
    const value = make(exact);
    return () => value;
  };
  const joined = (left, method, right) => (s) => left(s)[method](right(s));
  const closed = (inside) => (take(")") ? inside : fail());

  function atom() {
    if (take("s")) return (s) => s || fail();
    if (take("(")) return closed(terms());
    if (take("sqrt")) {
      const inside = take("(") ? closed(terms()) : fail();
      return (s) => inside(s).sqrt();
    }
    const [, whole, part, power] = /^(?=\.?\d)(\d*)\.?(\d*)(?:e(.*))?$/i.exec(tokens[at++] || "") || fail();
    const shift = Number(power || 0) - part.length;
    const ten = (exponent) => 10n ** BigInt(Math.max(exponent, 0));
    return constant(new Exact(BigInt(whole + part) * ten(shift), ten(-shift)));
  }

  function factor() {
    const negative = take("+", "-") === "-";
    let value = atom();
    if (take("^")) {
      const [base, method] = [value, take("-") ? "over" : "times"];
      const count = /^\d\d?$/.test(tokens[at]) ? Number(tokens[at++]) : fail("A power is a whole number below 100.");
      value = (s) => Array(count).fill(base(s)).reduce((product, x) => product[method](x), make(ONE));
    }
    return negative ? joined(constant(ZERO), "minus", value) : value;
  }

  function factors() {
    let value = factor();
    for (let last = ""; ["*", "/", "(", "s", "sqrt"].includes(tokens[at]); ) {
      const sign = take("*", "/");
      if (!sign && last === "/") fail("Write * or brackets after a division.");
      value = joined(value, sign === "/" ? "over" : "times", factor());
      last = sign;
    }
    return value;
  }

  function terms() {
    let value = factors();
    for (let sign = take("+", "-"); sign; sign = take("+", "-"))
      value = joined(value, sign === "+" ? "plus" : "minus", factors());
    return value;
  }

  const formula = terms();
  return at === tokens.length ? formula : fail();
}

const exactValue = (text, s) => readFormula(text, (x) => x)(s);

/** The arithmetic of Exact in floating point, for drawing curves. */
class Float {
  constructor(x) { this.x = x; }
  plus(y) { return new Float(this.x + y.x); }
  minus(y) { return new Float(this.x - y.x); }
  times(y) { return new Float(this.x * y.x); }
  over(y) { return new Float(this.x / y.x); }
  sqrt() { return new Float(Math.sqrt(this.x)); }
}

function floatFormula(text) {
  const formula = readFormula(text, (x) => new Float(x.toFloat()));
  return (s) => formula(new Float(s)).x;
}
