// The reader plays the adversary against a map or lessons, and is told where each job goes and why.
/* global Refusal, ZERO, MapPlayer, LessonPlayer, Outlook, makespanOf, reasons */
/* global element, button, say, folded, numberForm, clearRefusals, bars */
/* exported upperView */

const MOST_JOBS = 200;

function upperView({ file, board }, setting) {
  const { speeds, ratio } = setting;
  const player = board ? new MapPlayer(file, setting, board) : new LessonPlayer(file, setting);
  const start = { next: player.start, loads: [ZERO, ZERO], outlook: new Outlook(file.model, speeds) };
  const status = element("p", { id: "status", role: "status" });
  const [online, offline] = ["online", "offline"].map((id) => element("div", { id }));
  const log = element("ul", { id: "log" });
  let moves = [];
  const latest = () => moves[moves.length - 1] || start;

  function show() {
    const { outlook, machine, entry } = latest();
    const { yardstick, best } = outlook;
    const makespan = makespanOf(speeds, moves);
    const optimum = outlook.promise.optimum ? "the promised optimum"
      : !outlook.isYardstickSure ? "the best time found offline" : "the least optimum that the list can end with";
    const lines = !entry && !outlook.rest ? [] : [{ time: yardstick, kind: "optimum", name: optimum },
      { time: yardstick.times(ratio), kind: "limit", name: "the limit" }];
    const look = { span: 1.04 * yardstick.times(ratio).toFloat(), text: (x) => x.plain() };
    online.replaceChildren(bars(speeds, moves, { ...look, lines }));
    offline.replaceChildren(...(!entry ? [] : [
      element("h2", {}, best.sure ? "The best offline packing" : "An offline packing"),
      bars(speeds, best.schedule, { ...look, lines: lines.slice(0, 1) }),
    ]));
    status.replaceChildren(element("span", {},
      entry ? say`Job ${moves.length} goes to machine ${machine + 1}. The makespan is ${makespan}`
        : "Type the size of the first job",
      entry && !outlook.promise.optimum && say`, or ${makespan.over(yardstick)} times ${optimum}`,
      ". ", outlook.allowedInWords()));
    log.replaceChildren(...moves.map((move) => move.entry).reverse());
    for (const move of moves) move.entry.firstChild.open = move.entry === entry;
    clearRefusals();
  }

  function send(size, field) {
    if (size.sign() <= 0) throw new Refusal(`A size must be above 0. ${latest().outlook.allowedInWords()}`);
    if (moves.length === MOST_JOBS) throw new Refusal(`This page takes ${MOST_JOBS} jobs; “schedule” takes more.`);
    [ratio, ...speeds, ...moves.map((move) => move.size)].forEach((x) => size.rootWith(x));
    const before = { at: latest().next, outlook: latest().outlook };
    const outlook = before.outlook.after(size);
    const answer = player.place(before.at, size);
    if (!answer) throw new Refusal("The algorithm has no move for that job.");
    const loads = latest().loads.map((load, i) => (i === answer.machine ? load.plus(size) : load));
    const move = { ...answer, size, number: moves.length, before, outlook, loads };
    const title = `Job ${moves.length + 1}: ${size.plain()} on machine ${move.machine + 1}`;
    const details = folded(title, () => reasons(move, player, setting));
    // As much of the answer comes into sight as leaves the field there.
    const reveal = () => details.open && [details, form].forEach((it) => it.scrollIntoView({ block: "nearest" }));
    details.addEventListener("toggle", reveal, { once: true });
    move.entry = element("li", { "data-machine": move.machine + 1, "data-rule": move.rule }, details);
    moves.push(move);
    field.value = "";
    show();
  }

  const keep = (count) => {
    moves = moves.slice(0, count);
    show();
  };
  const form = numberForm({ id: "size", label: "Size of the next job", action: "Send", s: speeds[1] }, send);
  const exactly = element("input", {
    type: "checkbox", id: "exactly", change: () => view.classList.toggle("exactly", exactly.checked),
  });
  const view = element("section", {},
    element("h2", {}, "You are the adversary"),
    element("p", { class: "hint" }, `Try to push a machine past ${ratio.withDecimal()} times the optimum. `,
      start.outlook.promiseInWords(), " A size may be 0.25, 1/3, or a formula in the speed such as s-1."),
    form, status, online,
    element("p", { class: "tools" }, button("Step back", () => keep(-1), { id: "back" }),
      button("Start again", () => keep(0), { id: "restart" }), element("label", {}, exactly, " Exact numbers")),
    log, offline);
  show();
  return { view, keys: (event) => event.key === "Backspace" && keep(-1), focus: () => form.elements.size.focus() };
}
