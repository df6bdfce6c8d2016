// The plot of a range of speeds, for a window that can be zoomed and moved.
/* global element, shape, gestures */
/* exported Plot */

/** Round values in an interval, about `count` of them, with their labels. */
function ticks(from, to, count) {
  const power = 10 ** Math.floor(Math.log10((to - from) / count));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power * count >= to - from || factor === 10);
  const places = Math.max(0, Math.ceil(-Math.log10(step) - 1e-9));
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, k) => (first + k) * step)
    .map((value) => ({ value, label: value.toFixed(places) }));
}

class Plot {
  /**
   * `curves` are {kind, from, to, height(s)}, and dots if from = to. `band(s)` gives the published [lower, upper],
   * which may jump at the `breaks`. `point` hears of the pointer.
   */
  constructor({ whole, curves, band, breaks, point }) {
    Object.assign(this, { whole, curves, band, breaks, window: whole, chosen: null });
    this.node = element("div", {
      id: "plot", tabindex: 0, role: "img", "aria-label": "The bounds on the ratio, over the speed",
      ...gestures(this, point),
    });
    new ResizeObserver(() => this.draw()).observe(this.node);
  }

  speedAt(x) {
    const [from, to] = this.window;
    return from + ((x - this.left) / (this.right - this.left)) * (to - from);
  }

  show(from, to) {
    const width = Math.min(Math.max(to - from, 1e-9 * from), 1e6);
    this.window = [Math.max(from, 1), Math.max(from, 1) + width];
    this.draw();
  }

  zoom(factor, centre) {
    this.show(...this.window.map((end) => centre + (end - centre) * factor));
  }

  /** Shows a window of some width that has the speed s at x. */
  pin(s, x, width) {
    const from = s - ((x - this.left) / (this.right - this.left)) * width;
    this.show(from, from + width);
  }

  /** Shades the speeds from `from` to `to`. */
  choose(span) {
    this.chosen = span;
    this.draw();
  }

  /** Speeds at which to draw the part of an interval that lies in the window. */
  samples(start, end) {
    const [from, to] = [Math.max(start, this.window[0]), Math.min(end, this.window[1])];
    if (from >= to) return from === to ? [from] : [];
    const steps = Math.ceil((150 * (to - from)) / (this.window[1] - this.window[0]));
    return Array.from({ length: steps + 1 }, (_, k) => from + ((to - from) * k) / steps);
  }

  draw() {
    const [width, height] = [this.node.clientWidth, this.node.clientHeight];
    if (width === 0) return;
    const [from, to] = this.window;
    const lines = this.curves.map((curve) =>
      ({ ...curve, points: this.samples(curve.from, curve.to).map((s) => [s, curve.height(s)]) }));
    const beside = this.breaks.flatMap((s) => [s - 1e-12, s + 1e-12]).filter((s) => s > from && s < to);
    const speeds = [...this.samples(from, to), ...beside].sort((a, b) => a - b);
    const [below, above] = [0, 1].map((side) =>
      speeds.map((s) => [s, this.band(s)[side]]).filter(([, r]) => Number.isFinite(r)));

    // Close up, the published bounds may be far away; our own then set the scale.
    const own = lines.flatMap((line) => line.points);
    const isWide = to - from > (this.whole[1] - this.whole[0]) / 50;
    const heights = [...own, ...(isWide || own.length < 2 ? [...below, ...above] : [])].map(([, r]) => r);
    const [least, most] = [Math.min, Math.max].map((best) => heights.reduce((a, b) => best(a, b), heights[0] || 1));
    const margin = Math.max((most - least) / 15, (to - from) / 1000);
    const [low, high] = [least - margin, most + margin];
    const rows = ticks(low, high, 7);
    Object.assign(this, { left: 14 + 7.5 * rows[0].label.length, right: width - 14 });
    const [top, bottom] = [6, height - 24];
    const x = (s) => this.left + ((s - from) / (to - from)) * (this.right - this.left);
    const y = (r) => bottom - ((r - low) / (high - low)) * (bottom - top);
    const line = (kind, points) =>
      shape("polyline", { class: kind, points: points.map(([s, r]) => `${x(s)},${y(r)}`).join(" ") });
    const dot = (kind, [s, r]) => shape("circle", { class: kind, cx: x(s), cy: y(r), r: 2.5 });

    const [start, end] = (this.chosen || [0, 0]).map((s) => x(Math.min(Math.max(s, from), to)));
    const isShown = this.chosen && this.chosen[0] <= to && this.chosen[1] >= from;
    const frame = { x: this.left, y: top, width: this.right - this.left, height: bottom - top };
    const columns = ticks(from, to, Math.max(2, frame.width / (40 + 10 * Math.max(3, -Math.log10(to - from) + 3))));
    this.node.replaceChildren(shape("svg", { width, height },
      ...rows.map(({ value, label }) => shape("text", { x: this.left - 6, y: y(value) + 4, class: "row" }, label)),
      ...columns.map(({ value, label }) => shape("text", { x: x(value), y: height - 6, class: "column" }, label)),
      shape("svg", { ...frame, viewBox: Object.values(frame).join(" ") },
        ...rows.map(({ value }) => line("grid", [[from, value], [to, value]])),
        ...columns.map(({ value }) => line("grid", [[value, low], [value, high]])),
        line("band", [...below, ...[...above].reverse()]), line("published", below), line("published", above),
        isShown && shape("rect", { ...frame, class: "chosen", x: start - 1, width: end - start + 2 }),
        ...lines.filter(({ points }) => points.length > 0)
          .map((it) => (it.from === it.to ? dot(it.kind, it.points[0]) : line(it.kind, it.points))))));
  }
}
