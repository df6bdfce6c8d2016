// An adversary's tree as nested lists. An entry is built when it is unfolded, so the size of the tree does not matter.
/* global element, button */
/* exported treeView */

function treeView(strategy, go) {
  const entries = new Map(); // by <details>: how to unfold it
  function entry(at, depth) {
    const arrival = at.parent ? `Move ${depth}, machine ${at.machine + 1}` : "Start";
    const jump = button("Go", () => go(at), { class: "small", "aria-label": `Go to the loads ${at.loads.join(", ")}` });
    const head = `${arrival}: loads ${at.loads.join(", ")}`;
    if (at.node === null) return element("li", {}, jump, element("span", { class: "end" }, `${head}. Lost.`));
    const { size, sand } = strategy.offer(at);
    const summary = element("summary", {}, `${head}. Then `, element("b", {}, size ? `${size}` : `sand`),
      sand && ` up to ${sand.join(" or ")}`);
    const list = element("ul");
    const build = () =>
      list.firstChild || list.append(...at.loads.map((_, i) => entry(strategy.after(at, i), depth + 1)));
    const details = element("details", { toggle: () => details.open && build() }, summary, list);
    entries.set(details, () => {
      build();
      details.open = true;
      return list;
    });
    return element("li", {}, jump, details);
  }
  const root = element("ul", { id: "tree" }, entry(strategy.start, 0));
  const unfold = (item) => entries.get(item.lastChild)();

  function unfoldLevel() {
    const shown = [...entries.keys()].filter((it) => !it.open && !it.parentNode.closest("details:not([open])"));
    shown.slice(0, 500).forEach((details) => entries.get(details)());
  }
  function mark(at) {
    const itemOf = (x) => (x.parent ? unfold(itemOf(x.parent)).children[x.machine] : root.firstChild);
    root.querySelectorAll("[aria-current]").forEach((item) => item.removeAttribute("aria-current"));
    itemOf(at).setAttribute("aria-current", "step");
  }
  const foldAll = () => entries.forEach((_, details) => details.removeAttribute("open"));
  const tools = element("p", { class: "tools" }, button("Unfold a level", unfoldLevel, { id: "unfold" }),
    button("Fold all", foldAll, { id: "fold" }));
  return { parts: [tools, root], mark };
}
