// The bounds on a range of speeds: the plot, and the formulas and certificates of one piece or one typed speed.
// A piece is an interval with one certificate on each side, or one speed of a sweep.
/* global Refusal, ONE, floatFormula, exactValue, Interval, Plot, element, button, numberForm, clearRefusals */
/* exported rangeView */

const LAST_PLOTTED = 1e6;

function saveButton({ name, file }) {
  return button("Save", () => {
    const href = URL.createObjectURL(new Blob([JSON.stringify(file)], { type: "application/json" }));
    element("a", { href, download: name.replace(/\//g, "-") }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  }, { class: "small save" });
}

/** The best [lower, upper] at an exact speed, among a list for each side. Either may be missing. */
const bestAt = (s, lists) => lists.map((bounds, side) => bounds.filter(Boolean)
  .sort((a, b) => exactValue(a.ratio, s).compare(exactValue(b.ratio, s)) * (side ? 1 : -1))[0]);

/** `lower` and `upper` are texts, and either may be missing. */
function ratioInWords([lower, upper], isExact) {
  if (!lower && !upper) return "no certificate in this folder holds";
  return `the optimal ratio is ${isExact ? lower
    : [lower && `at least ${lower}`, upper && `at most ${upper}`].filter(Boolean).join(" and ")}`;
}

/** `play(certificate, speed)` opens a game. */
function rangeView({ pieces, published, certificates, whole }, play) {
  for (const it of [...pieces, ...published]) it.speeds = new Interval(it);
  for (const bound of [...published, ...certificates]) bound.height = floatFormula(bound.ratio);
  for (const piece of pieces) piece.sides = [certificates[piece.lower], certificates[piece.upper]];
  pieces.sort((a, b) => a.speeds.span[0] - b.speeds.span[0]);
  const isExact = ([lower, upper]) => lower && upper && lower.ratio === upper.ratio;
  const publishedSides = ["upper", "lower"].map((other) => published.filter((bound) => bound.side !== other));
  const curves = pieces.flatMap(({ sides, speeds: { span: [from, to] } }) => sides.flatMap((side, k) =>
    (side ? [{ kind: isExact(sides) ? "exact" : ["lower", "upper"][k], from, to, height: side.height }] : [])));

  const answer = element("span", { id: "answer", role: "status" });
  const release = button("Let go", () => {
    hold(false);
    plot.node.focus();
  }, { id: "release", class: "small" });
  const readout = element("p", { id: "readout" }, answer, " ", release);
  const [panel, game] = ["piece", "game"].map((id) => element("div", { id }));
  let [chosen, isTyped, isHeld, playing] = [-1, false, false, null];
  const plot = new Plot({
    whole: whole.map(Number), curves, breaks: published.flatMap((bound) => bound.speeds.span),
    band: (s) => publishedSides.map((bounds, side) => (side ? Math.min : Math.max)(...bounds
      .filter(({ speeds: { span } }) => span[0] <= s && s <= span[1]).map((bound) => bound.height(s)))),
    point(s, clicked, reach) {
      if (isHeld && !clicked) return;
      const index = nearest(s, reach);
      if (clicked) hold(!isHeld || isTyped || index !== chosen);
      choose(index);
      if (clicked) readout.scrollIntoView({ block: "nearest" });
    },
  });

  /** The index of a piece. A speed of a sweep attracts from as far as `reach`. */
  function nearest(s, reach) {
    const distances = pieces.map(({ speeds: { span, isPoint } }) => {
      const gap = Math.max(span[0] - s, s - span[1], 0);
      return isPoint && gap < reach ? gap - reach : gap;
    });
    return distances.reduce((best, gap, k) => (gap < distances[best] ? k : best), 0);
  }

  function hold(wanted) {
    isHeld = wanted;
    view.classList.toggle("held", isHeld);
  }

  function closeGame() {
    playing = null;
    game.replaceChildren();
  }
  function backToPlot() {
    closeGame();
    view.scrollIntoView();
    plot.node.focus();
  }

  function boundLines(certificate, side, speed) {
    const title = element("dt", {}, `${side ? "Upper" : "Lower"} bound`);
    if (!certificate) return [title, element("dd", {}, "none in this folder")];
    const start = () => {
      hold(true);
      playing = play(certificate, `${speed}`);
      game.replaceChildren(element("h2", {}, certificate.name),
        button("Back to the plot", backToPlot, { id: "to-plot" }), playing.view);
      game.scrollIntoView();
      playing.focus();
    };
    return [title, element("dd", { class: side ? "upper" : "lower" },
      element("b", {}, certificate.ratio), " ", element("code", {}, certificate.name), " ",
      certificate.file && [button("Play", start, { class: "small play" }), saveButton(certificate)],
      element("span", { class: "hint" }, certificate.claim))];
  }

  /** Games start at `speed`. Without an interval of `speeds`, the words are of that speed alone. */
  function show(sides, speed, speeds) {
    const ratios = sides.map((side) => side && (speeds ? side.ratio : exactValue(side.ratio, speed)));
    const meet = speeds ? isExact(sides) : ratios.every(Boolean) && ratios[0].compare(ratios[1]) === 0;
    const [from, to] = speeds ? speeds.span.map((end) => Number(end.toFixed(7))) : [];
    const where = !speeds ? `At s = ${speed.withDecimal()}`
      : `For s from about ${from} ${speeds.to ? `to ${to}` : "up"}`;
    answer.textContent = `${where}, ${ratioInWords(speeds ? ratios : ratios.map((x) => x?.withDecimal()), meet)}.`;
    const theirs = bestAt(speed, publishedSides.map((bounds) => bounds.filter((bound) => bound.speeds.has(speed))));
    panel.replaceChildren(element("h2", {}, speeds ? `For ${speeds}` : where),
      element("dl", {}, sides.map((certificate, side) => boundLines(certificate, side, speed)),
        element("dt", {}, `Published, at s = ${speed}`),
        theirs.map((bound, side) => element("dd", {}, side ? "upper: " : "lower: ",
          bound ? `${bound.ratio} = ${exactValue(bound.ratio, speed).withDecimal()} (${bound.source})` : "none"))));
    closeGame();
    if (isHeld) clearRefusals();
    plot.choose(speeds ? speeds.span : [speed.toFloat(), speed.toFloat()]);
  }

  function choose(index) {
    if (index === chosen && !isTyped) return;
    [chosen, isTyped] = [index, false];
    const { sides, speed, speeds } = pieces[index];
    show(sides, exactValue(speed), speeds.isPoint ? null : speeds);
  }

  function bringIntoWindow() {
    const [[from, to], [start, end]] = [plot.window, plot.chosen];
    if ((start > to || end < from) && start < LAST_PLOTTED) plot.show(start - (to - from) / 2, start + (to - from) / 2);
  }

  function lookUp(s) {
    if (s.compare(ONE) < 0) throw new Refusal("The speed s is that of the faster machine, so it is at least 1.");
    const here = pieces.filter((piece) => piece.speeds.has(s));
    show(bestAt(s, [0, 1].map((side) => here.map((piece) => piece.sides[side]))), s, null);
    [chosen, isTyped] = [nearest(Math.min(s.toFloat(), LAST_PLOTTED), 0), true];
    hold(true);
    bringIntoWindow();
    readout.scrollIntoView({ block: "nearest" });
  }

  /** The middle of the chosen piece's part of the window, or of the window. */
  function centre() {
    const [from, to] = [Math.max(plot.chosen[0], plot.window[0]), Math.min(plot.chosen[1], plot.window[1])];
    return from <= to ? (from + to) / 2 : (plot.window[0] + plot.window[1]) / 2;
  }
  function step(by) {
    choose(Math.min(Math.max(chosen + by, 0), pieces.length - 1));
    bringIntoWindow();
  }
  const actions = [
    ["previous", "Previous", "ArrowLeft", () => step(-1)],
    ["next", "Next", "ArrowRight", () => step(1)],
    ["zoom-in", "Zoom in", "+", () => plot.zoom(0.5, centre())],
    ["zoom-out", "Zoom out", "-", () => plot.zoom(2, centre())],
    ["whole", "Whole range", "0", () => plot.show(...plot.whole)],
  ];
  function keys(event) {
    const action = actions.find(([, , key]) => key === event.key);
    if (event.key === "Escape") (playing ? backToPlot : () => hold(false))();
    else if (action && (!playing || event.target === plot.node)) action[3]();
    else if (playing) playing.keys(event);
  }

  const names = { exact: "the optimal ratio", lower: "our lower bound", upper: "our upper bound" };
  const legend = [...Object.entries(names).filter(([kind]) => curves.some((curve) => curve.kind === kind)),
    ["published", "published bounds"], ["band", "left open by them"], ["chosen", "the piece shown below"]];
  const view = element("section", {},
    element("p", { class: "legend" }, legend.map(([kind, name]) => element("span", { class: kind }, name))),
    plot.node, readout,
    numberForm({ id: "at", label: "Speed s", action: "Look up" }, lookUp),
    element("p", { class: "tools" }, actions.map(([id, label, , act]) => button(label, act, { id }))),
    panel,
    element("p", { class: "hint" }, "The plot has the ratio over the speed s; a dot is a bound for one speed. ",
      "Point at a piece, and click or tap to hold it. Drag to move; turn the wheel or pinch to zoom. ",
      "The keys ←, →, +, - and 0 do what the buttons do."),
    game);
  choose(Math.max(pieces.findIndex((piece) => piece.speeds.span[1] > plot.whole[0] + 1e-9), 0));
  return { keys, view };
}
