// Arguments that a reader can follow, for why some loads on two machines win or lose. They need no certificate, and
// where there is none they return null.
/* global Exact, ZERO, ONE, sum, thinned */
/* exported standing, shortWin, largeJobs, shortLoss */

/** The limits for an optimum, the space below them, and the machine with less of it and the one with more. */
function standing(loads, { speeds, ratio }, optimum) {
  const limits = speeds.map((speed) => speed.times(ratio).times(optimum));
  return { loads, optimum, limits, ...spaceOf(limits.map((limit, i) => limit.minus(loads[i]))) };
}

function spaceOf(free) {
  const tight = free[0].compare(free[1]) <= 0 ? 0 : 1;
  return { free, tight, wide: 1 - tight };
}

const largestOf = (numbers) => numbers.reduce((x, y) => x.max(y), ZERO);

/**
 * {} if the wide machine can take all the rest. {small} if jobs above that size must share an offline machine, and so
 * fit on the wide one, while a smaller job is only too large for the tight one once the wide one can take all the rest.
 */
function shortWin({ free, tight, wide }, outlook) {
  const { rest, largest } = outlook;
  if (!rest || !outlook.isYardstickSure || free[tight].sign() < 0) return null;
  if (rest.compare(free[wide]) <= 0) return {};
  if (!outlook.promise.optimum || !outlook.complete || largest.compare(free[wide]) > 0) return null;
  const small = largestOf(outlook.gapsWithin(ONE).map(([a, b]) => a.min(b)));
  return small.compare(sum(free).minus(rest)) <= 0 ? { small } : null;
}

/** With a known optimum: the greatest total of jobs to come that are each above a size. */
function largeJobs(size, outlook) {
  if (!outlook.promise.optimum || !outlook.complete) return null;
  return largestOf(outlook.gapsWithin(ONE).map((gaps) => sum(gaps.filter((gap) => gap.compare(size) > 0))));
}

/**
 * Up to two `jobs` that cannot all be placed: none if a limit is passed already, one that fits on neither machine, or
 * two that fit only on the wide one, and not together. They fit the gaps of one packing, and add up to at most `rest`.
 */
function lossInTwo(space, packings, rest) {
  const [less, more] = [space.free[space.tight], space.free[space.wide]];
  if (packings.length === 0) return null;
  if (less.sign() < 0) return { ...space, jobs: [] };
  const one = largestOf(packings.flat()).min(rest);
  if (one.compare(more) > 0) return { ...space, jobs: [one] };
  const jobs = packings.find(([a, b]) =>
    a.min(b).compare(less) > 0 && a.plus(b).compare(more) > 0 && a.plus(b).compare(rest) <= 0);
  return jobs ? { ...space, jobs } : null;
}

function shortDecimalBetween(low, high) {
  for (let scale = 1n; ; scale *= 10n) {
    const next = new Exact(low.times(Exact.of(scale)).floor() + 1n, scale);
    if (next.compare(high) < 0) return next;
  }
}

/** A `first` job, and for each machine that may take it, a loss in two more. */
function lossInThree({ free }, packings, rest) {
  // With a known optimum, the outcome changes only at these sizes.
  const gaps = packings.flat();
  const top = largestOf(gaps).min(rest);
  const cuts = [...gaps, ...free.flatMap((u) => [u, rest.minus(u), ...gaps.flatMap((g) => [g.minus(u), u.minus(g)])])]
    .filter((cut) => cut.sign() > 0 && cut.compare(top) < 0).concat(ZERO, top).sort((a, b) => b.compare(a));
  for (let k = 1; k < cuts.length; k++) {
    if (cuts[k].compare(cuts[k - 1]) === 0) continue;
    const first = shortDecimalBetween(cuts[k], cuts[k - 1]);
    const lowered = (pair, i) => pair.map((x, j) => (i === j ? x.minus(first) : x));
    const left = packings.flatMap((pair) =>
      [0, 1].flatMap((i) => (pair[i].compare(first) < 0 ? [] : [lowered(pair, i)])));
    const lossOn = (i) => lossInTwo(spaceOf(lowered(free, i)), left, rest.minus(first));
    const slow = lossOn(0);
    const fast = slow && lossOn(1);
    if (fast) return { first, then: [slow, fast] };
  }
  return null;
}

/** Up to three jobs that push a machine past its limit, and keep the yardstick within the `optimum` of the result. */
function shortLoss(loads, setting, outlook) {
  const { yardstick, total, rest, speeds } = outlook;
  // A larger optimum raises the limits, but lets a job have an offline machine to itself.
  const larger = outlook.promise.optimum ? [] : [total, rest || total].flatMap((x) => [x.over(speeds[1]), x]);
  const optima = [yardstick, ...larger.filter((optimum) => optimum.compare(yardstick) > 0)];
  for (const [search, most] of [[lossInTwo, Infinity], [lossInThree, 12]]) {
    for (const optimum of optima) {
      const now = standing(loads, setting, optimum);
      const loss = search(now, thinned(outlook.gapsWithin(optimum), most), rest || optimum.times(sum(speeds)));
      if (loss) return { ...now, ...loss };
    }
  }
  return null;
}
