// Reads the data that the program has put into the page (src/report/page.cpp), and starts its view.
/* global Refusal, exactValue, Interval, element, numberForm, lowerView, upperView, rangeView */

/** The game of a certificate. One that holds for a range of speeds starts at `speed`, which the reader may change. */
function gameView(certificate, speed) {
  const { file } = certificate;
  const board = element("div");
  const speeds = file.from && new Interval(file);
  let game;
  function begin(s) {
    if (s && !speeds.has(s))
      throw new Refusal(`The certificate does not hold for s = ${s.withDecimal()}, only for ${speeds}.`);
    const setting = { s, speeds: file.speeds.map((text) => exactValue(text, s)), ratio: exactValue(file.ratio, s) };
    game = (file.nodes ? lowerView : upperView)(certificate, setting);
    board.replaceChildren(game.view);
  }
  begin(file.from && exactValue(speed));
  const focus = () => game.focus();
  const form = speeds && [
    numberForm({ id: "speed", label: "Speed s", action: "Set", value: speed, then: focus }, begin),
    element("p", { class: "hint" }, `This certificate holds for ${speeds}.`)];
  return { view: element("div", {}, form, board), keys: (event) => game.keys(event), focus };
}

function startPage() {
  const data = JSON.parse(document.getElementById("data").textContent);
  const { view, keys } = data.pieces ? rangeView(data, gameView) : gameView(data, data.speed);
  document.title = data.claim;
  document.querySelector("main").replaceChildren(element("h1", {}, data.claim), view);
  document.addEventListener("keydown", (event) => {
    const isTyping = event.target.matches("form input") && event.key !== "Escape";
    if (!isTyping && !event.ctrlKey && !event.altKey && !event.metaKey) keys(event);
  });
}

startPage();
