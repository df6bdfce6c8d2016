// The reader plays the algorithm against an adversary.
/* global Refusal, ZERO, ONE, sum, Strategy, loadsOf, makespanOf, packWithin, treeView */
/* global element, button, numberForm, clearRefusals, bars */
/* exported lowerView */

/** The jobs of a position, with the numbers by which the bars colour them. */
function numbered(jobs) {
  let count = 0;
  return jobs.map((job) => (job.sand ? job : { ...job, number: count++ }));
}

/** The end of a game: the reader's makespan, and an offline packing that is better by the ratio. */
function defeat(file, { speeds, ratio }, jobs, span) {
  const makespan = makespanOf(speeds, jobs);
  const allowed = file.model === "known-opt" ? ONE : makespan.over(ratio);
  const { schedule } = packWithin(speeds, allowed, jobs.filter((job) => !job.sand), { steps: 500000 });
  let sand = sum(jobs.filter((job) => job.sand).map((job) => job.size));
  loadsOf(speeds, schedule || []).forEach((load, machine) => {
    const size = sand.min(speeds[machine].minus(load));
    if (schedule && size.sign() > 0) schedule.push({ size, machine, sand: true });
    sand = sand.minus(size.max(ZERO));
  });
  const found = schedule ? makespanOf(speeds, schedule) : allowed;
  const optimum = file.model === "online" ? found : found.max(ONE);
  const against = file.model === "known-opt" ? "the jobs fit within the promised optimum, 1"
    : `the optimum is at most ${optimum.withDecimal()}: a ratio of at least ${makespan.over(optimum).withDecimal()}`;
  const name = file.model === "known-opt" ? "the promised optimum" : "the optimum is at most this";
  return {
    verdict: `You lose. Your makespan is ${makespan.withDecimal()}, and ${against}.`,
    packing: [
      element("h2", {}, "The same jobs, packed offline"),
      schedule
        ? bars(speeds, schedule, { span, lines: [{ time: optimum, kind: "optimum", name }] })
        : element("p", {}, "The checker has proved that there is such a packing, but this page did not find it."),
    ],
  };
}

function lowerView({ file }, setting) {
  const { speeds, ratio } = setting;
  const status = element("p", { id: "status", role: "status", tabindex: -1 });
  const [online, offline, treeBox] = ["online", "offline", "tree-box"].map((id) => element("div", { id }));
  const table = element("div", { class: "table" }, status, online);
  const focus = () => status.focus({ preventScroll: true });
  let strategy, tree, at;

  function show(position) {
    const focused = [...online.querySelectorAll("button")].indexOf(document.activeElement);
    at = position;
    const jobs = numbered(at.jobs);
    const lines = file.model === "known-opt" ? [{ time: ONE, kind: "optimum", name: "the promised optimum" },
      { time: ratio, kind: "limit", name: "the ratio, at which you lose" }] : [];
    const span = 1.04 * Math.max(ratio.toFloat(), makespanOf(speeds, jobs).toFloat());
    online.replaceChildren(bars(speeds, jobs, { span, lines, choose: at.node !== null && choose }));
    status.className = at.node === null ? "lost" : "";
    if (at.node === null) {
      const { verdict, packing } = defeat(file, setting, jobs, span);
      status.textContent = verdict;
      offline.replaceChildren(...packing);
    } else {
      const { size, sand } = strategy.offer(at);
      status.textContent = size
        ? `Job ${jobs.filter((job) => !job.sand).length + 1} has the size ${size.withDecimal()}. Choose its machine.`
        : `Tiny jobs come until machine 1 has got ${sand[0]} or machine 2 has got ${sand[1]}. Choose which is first.`;
      offline.replaceChildren();
    }
    // After the last move the focus rests where one more Enter does nothing.
    if (focused >= 0) (online.querySelectorAll("button")[focused] || status).focus({ preventScroll: true });
    clearRefusals();
    tree.mark(at);
  }
  const choose = (machine) => show(strategy.after(at, machine));
  const back = () => show(at.parent || at);

  function begin(share) {
    if (share.sign() < 0 || share.compare(ONE) > 0) throw new Refusal("A share lies between 0 and 1.");
    share.rootWith(setting.s || ONE);
    strategy = new Strategy(file, setting, share);
    tree = treeView(strategy, (position) => {
      show(position);
      table.scrollIntoView({ block: "nearest" });
      focus();
    });
    treeBox.replaceChildren(...tree.parts);
    show(strategy.start);
  }

  function keys(event) {
    const machine = "123456789".indexOf(event.key);
    if (event.key === "Backspace") back();
    else if (machine >= 0 && machine < speeds.length && at.node !== null) choose(machine);
  }

  const sandForm = { id: "share", label: "Share of its sand that the other machine gets", action: "Set", value: "0" };
  const view = element("section", {},
    element("h2", {}, "You are the algorithm"),
    element("p", { class: "hint" }, `Try to stay below ${ratio.withDecimal()} times the optimum. `,
      "Click a machine or press its number; Backspace steps back."),
    file.nodes.some((node) => node.sand) && numberForm({ ...sandForm, then: focus }, begin),
    table,
    element("p", { class: "tools" }, button("Step back", back, { id: "back" }),
      button("Start again", () => show(strategy.start), { id: "restart" })),
    offline,
    element("h2", {}, `The strategy, with ${file.nodes.length.toLocaleString("en")} nodes`), treeBox);
  begin(ZERO);
  return { view, keys, focus };
}
