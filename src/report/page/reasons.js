// Puts a move of the algorithm into words: why it is safe, what the other machine would have meant, and, to unfold,
// what the certificate knows.
/* global ZERO, element, say, equation, folded, standing, shortWin, largeJobs, shortLoss */
/* exported reasons */

const list = (items) => element("ul", {}, items.map((item) => element("li", {}, item)));

function winInWords({ small }, { tight, wide }, { rest, largest }) {
  if (rest.sign() === 0) return say`Nothing more can come.`;
  if (!small) return say`At most ${rest} can still come, and machine ${wide + 1} can take all of it.`;
  return say`At most ${rest} can still come. Jobs above ${small} must share one offline machine, so they add up to at
    most ${largest}, which fits on machine ${wide + 1}. Smaller jobs can go to machine ${tight + 1} until one does not
    fit, and by then machine ${wide + 1} can take all the rest.`;
}

/** What can be said in few words where only the certificate has the whole reason. */
function nextJobsInWords({ free, tight, wide }, outlook) {
  const { rest, largest } = outlook;
  const total = rest && say`At most ${rest} can still come. `;
  const large = largeJobs(free[tight], outlook);
  if (large?.sign() === 0) return say`${total}No job can be above ${largest}, so the next one fits on either machine.`;
  if (large)
    return say`${total}Jobs that are too large for machine ${tight + 1} add up to at most ${large}, which fits on
      machine ${wide + 1}.`;
  if (outlook.promise.optimum || !outlook.isYardstickSure) return total;
  return say`${total}A job above ${free[wide]} would raise the optimum, and with it the limits.`;
}

function whySafe({ machine, loads, outlook }, setting) {
  const now = standing(loads, setting, outlook.yardstick);
  const win = shortWin(now, outlook);
  const basis = outlook.isYardstickSure ? "The optimum is now at least" : "The best packing found gives an optimum of";
  return element("p", {}, element("b", {}, `Why machine ${machine + 1}? `),
    !outlook.promise.optimum && say`${basis} ${now.optimum}, which sets the limits. `,
    say`Machine ${machine + 1} has the load ${loads[machine]} and the limit ${now.limits[machine]}, so
      ${now.free[machine]} is free. Machine ${2 - machine} has ${now.free[1 - machine]} free. `,
    win ? winInWords(win, now, outlook)
      : [nextJobsInWords(now, outlook), " The certificate has an answer to every list that can follow."]);
}

function lastJobsInWords({ jobs, free, tight, wide }) {
  if (jobs.length === 0) return say`machine ${tight + 1} is ${ZERO.minus(free[tight])} above its limit.`;
  const space = say`${free[0]} and ${free[1]} are free, and`;
  return jobs.length === 1 ? say`${space} a job of ${jobs[0]} can come, which fits on neither machine.`
    : say`${space} jobs of ${jobs[0]} and ${jobs[1]} can come. Neither fits on machine ${tight + 1}, and machine
      ${wide + 1} cannot take both.`;
}

function whyNot(move, setting) {
  const { loads, outlook } = move;
  const other = 1 - move.machine;
  const instead = loads.map((load, i) => (i === other ? load.plus(move.size) : load.minus(move.size)));
  const answer = (...words) => element("div", {}, element("b", {}, `Why not machine ${other + 1}? `), words);
  const now = standing(instead, setting, outlook.yardstick);
  const there = say`With the job there, the loads are ${instead[0]} and ${instead[1]}`;
  if (setting.speeds[0].compare(setting.speeds[1]) === 0 && instead[other].compare(loads[move.machine]) === 0)
    return answer("It makes no difference: the machines had the same speed and the same load.");
  const win = shortWin(now, outlook);
  if (win) return answer(say`It is safe too. ${there}, so ${now.free[0]} and ${now.free[1]} are free. `,
    winInWords(win, now, outlook));
  if (move.isOtherCovered())
    return answer(say`It is safe too. ${there}, and the certificate covers that as well.`);

  const loss = shortLoss(instead, setting, outlook);
  if (!loss)
    return answer(say`The proof does not cover that move. ${there}. This page found no short way to beat that,
      and does not know whether it is safe.`);
  return answer(say`That loses. ${there}. `,
    outlook.promise.optimum ? say`The limits are ${loss.limits[0]} and ${loss.limits[1]}. `
      : say`The adversary keeps the optimum within ${loss.optimum}, for limits of ${loss.limits[0]} and
        ${loss.limits[1]}. `,
    loss.first ? [say`A job of ${loss.first} can come next.`,
      list(loss.then.map((last, i) => say`If machine ${i + 1} takes it, ${lastJobsInWords(last)}`))]
      : say`So ${lastJobsInWords(loss)}`);
}

/** Joins neighbouring ranges that go to the same machine. They come largest first, and leave smallest first. */
function joinedRanges(ranges) {
  const joined = [];
  for (const range of ranges) {
    if (joined[0]?.machine === range.machine) Object.assign(joined[0], { from: range.from, withFrom: range.withFrom });
    else joined.unshift({ ...range });
  }
  return joined;
}

function rangeInWords({ from, withFrom, to, withTo }) {
  if (!to) return say`Every size`;
  if (from.compare(to) === 0) return say`The size ${to}`;
  const start = from.sign() > 0 && say`${withFrom ? "from" : "above"} ${from} and `;
  return say`Every size ${start}${withTo ? "up to" : "below"} ${to}`;
}

function sizesAlike(move, player) {
  const { size, before } = move;
  const range = !before.outlook.largest ? move.range
    : joinedRanges(player.ranges(before.at, before.outlook.largest.max(size)))
      .find(({ to, withTo }) => size.compare(to) < (withTo ? 1 : 0));
  return element("p", {}, say`${rangeInWords(range)} would have gone to machine ${move.machine + 1}.`);
}

const subscript = (letter, k) => letter + "₀₁₂₃₄₅₆₇₈"[k];

function lessonInWords({ marks, free, spare, rows }) {
  const n = marks.length - 1;
  const mark = (i) => equation(subscript("z", i), marks[i]);
  const notches = marks.slice(1, Math.floor(n / 2) + 1).map((_, k) =>
    say`No packing leaves more than ${mark(k + 1)} on one machine and more than ${mark(n - k - 1)} on the other.`);
  const names = ["u₁", "u₂", ...marks.slice(1).map((_, k) => subscript("z", k + 1)), "d"];
  const side = (factors, sign) => factors.map((factor, i) => [sign * factor, names[i]]).filter(([factor]) => factor > 0)
    .map(([factor, name]) => (factor === 1 ? name : `${factor}${name}`)).join(" + ") || "0";
  return [
    element("p", {}, say`The machines have ${equation("u₁", free[0])} and ${equation("u₂", free[1])} free, together
      ${equation("d", spare)} more than can still come. Of the offline packings, the algorithm remembers only this:`),
    list([say`No packing leaves more than ${mark(n)} on a machine.`, ...notches]),
    element("p", {}, "The checker has proved that the algorithm can go on from all such numbers that satisfy:"),
    list(rows.map(({ factors, left, right }) =>
      say`${side(factors, 1)} ≤ ${side(factors, -1)}, here ${left} ≤ ${right}`)),
  ];
}

function mapInWords({ unit, loads, rooms }) {
  return [
    element("p", {}, say`The map counts in units of ${unit}. It knows that the loads, rounded up, are ${loads[0]} and
      ${loads[1]}`, rooms.length > 0 ? ", and that the jobs have no offline packing with loads of at most:" : "."),
    rooms.length > 0 && list(rooms.map(([a, b]) => say`${a} and ${b}`)),
    element("p", {}, "The checker has proved that the algorithm can go on from there, whatever else the jobs were."),
  ];
}

function theRest({ next, outlook, rule }, player) {
  const memory = player.memory(next);
  return [
    outlook.largest?.sign() > 0 && [element("p", {}, "The answer to the next job is ready:"),
      list(joinedRanges(player.ranges(next, outlook.largest))
        .map((range) => say`${rangeInWords(range)} goes to machine ${range.machine + 1}.`))],
    memory.rows ? lessonInWords(memory) : mapInWords(memory),
    element("p", { class: "hint" }, `“schedule --trace” calls this move “${rule}”.`),
  ];
}

/** `move` has the player's answer, the job's size, the loads and the outlook after it, and the state `before` it. */
function reasons(move, player, setting) {
  return [
    whySafe(move, setting),
    whyNot(move, setting),
    sizesAlike(move, player),
    folded("How the algorithm goes on, and what it knows", () => theRest(move, player)),
  ];
}
