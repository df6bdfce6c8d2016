// What the views share. Elements are only ever built here, where a string becomes a text node and never markup.
/* global Refusal, Exact, exactValue, loadsOf */
/* exported element, shape, button, say, equation, folded, numberForm, clearRefusals, bars */

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value, { passive: false });
    else if (value !== false) node.setAttribute(name, value);
  }
  node.append(...children.flat(Infinity).filter(Boolean));
  return node;
}

/** An attribute whose value is a function is a listener. Children may be nested in lists, or be false. */
const element = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);
const shape = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
const button = (label, click, attributes = {}) => element("button", { type: "button", click, ...attributes }, label);

const isShort = (x) => x.isDecimal() || `${x}`.length <= 5 || !x.rounded();

/** The first shows, except within an element of the class "exactly". */
const roundedOr = (rounded, exact) =>
  [element("span", { class: "rounded" }, rounded), element("span", { class: "unrounded" }, exact)];

const numberInText = (x, about = "≈") =>
  element("data", { value: x, title: x }, isShort(x) ? x.plain() : roundedOr(about + x.rounded(), `${x}`));
const equation = (name, x) => [name, isShort(x) ? " = " : roundedOr(" ≈ ", " = "), numberInText(x, "")];

/** A template of children, which may hold exact numbers and other children. */
const say = (texts, ...values) => texts.flatMap((text, k) =>
  [text.replace(/\n +/g, " "), values[k] instanceof Exact ? numberInText(values[k]) : values[k]]);

/** Its content is built when it is first unfolded. */
function folded(title, content) {
  const toggle = () => details.open && details.children.length === 1 && filled(details, {}, [content()]);
  const details = element("details", { toggle }, element("summary", {}, title));
  return details;
}

/**
 * A field for one exact number, which may use `s`. `accept` gets it and the field, and may throw a Refusal; if it does
 * not, `then` is called.
 */
function numberForm({ id, label, action, value = "", s, then = () => {} }, accept) {
  const field = element("input", { id, value, maxlength: 200, autocomplete: "off", autocapitalize: "off" });
  const alert = element("p", { role: "alert" });
  const reset = () => alert.replaceChildren();
  const submit = (event) => {
    event.preventDefault();
    reset();
    try {
      accept(exactValue(field.value, s), field);
      field.defaultValue = field.value;
      then();
    } catch (error) {
      if (!(error instanceof Refusal || error instanceof RangeError)) throw error;
      alert.textContent = error instanceof Refusal ? error.message : "That number is too large.";
      alert.scrollIntoView({ block: "nearest" });
    }
  };
  return element("form", { submit, reset },
    element("label", { for: id }, label), field, element("button", {}, action), alert);
}

/** Takes back what was refused: the message goes, and its field shows again what is in force. */
const clearRefusals = () =>
  document.querySelectorAll("[role=alert]:not(:empty)").forEach((alert) => alert.parentNode.reset());

/**
 * A bar of jobs for each machine, on an axis of time up to `span`, and a legend. `lines` are {time, kind, name}. With
 * `choose`, each machine is a button. `text` writes a size.
 */
function bars(speeds, schedule, { span, lines = [], choose, text = String }) {
  const share = (time) => `${(100 * time.toFloat()) / span}%`;
  const upright = matchMedia("(pointer: coarse)").matches ? Math.min(screen.width, screen.height) : Infinity;
  const pixels = Math.min(document.body.clientWidth, upright) - 50; // of a bar, roughly, even if a phone is turned
  const amount = (x) => (x.isDecimal() && text(x) === x.plain() ? text(x) : x.withDecimal());
  const rows = loadsOf(speeds, schedule).map((load, i) => {
    const track = element("span", { class: "track" });
    const narrow = []; // the labels that do not fit into their jobs
    for (const { size, sand, number } of schedule.filter((job) => job.machine === i)) {
      const colour = sand ? "sand" : `hue${number % 6}`;
      const job = element("span", { class: `job ${colour}`, title: `${sand ? "sand" : `job ${number + 1}`}: ${size}` });
      job.style.width = share(size.over(speeds[i]));
      if ((size.over(speeds[i]).toFloat() / span) * pixels > 8 * text(size).length) job.append(text(size));
      else narrow.push(" ", element("span", { class: `label ${colour}` }, text(size)));
      track.append(job);
    }
    for (const { time, kind } of lines) track.appendChild(element("span", { class: kind })).style.left = share(time);
    const time = `${speeds[i]}` === "1" ? "" : `, time ${amount(load.over(speeds[i]))}`;
    const caption = element("span", { class: "caption" }, element("b", {}, `Machine ${i + 1}`),
      time ? ` at speed ${text(speeds[i])}: load ${text(load)}${time}` : `: load ${amount(load)}`, narrow);
    const attributes = { class: "machine", "data-load": `${load}` };
    return choose
      ? element("button", { ...attributes, type: "button", click: () => choose(i) }, caption, track)
      : element("div", attributes, caption, track);
  });
  const legend = element("p", { class: "legend" }, "A bar's length is time.",
    lines.map(({ time, kind, name }) => element("span", { class: kind }, say`${name}: ${time}`)),
    schedule.some((job) => job.sand) && element("span", { class: "tiny" }, "sand, or tiny jobs"));
  return element("div", { class: "bars" }, rows, legend);
}
