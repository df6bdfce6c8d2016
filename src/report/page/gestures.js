// Turns the mouse, the wheel and fingers on the plot into pointing, moving and zooming.
/* exported gestures */

/**
 * The listeners for the plot's element. `point(s, clicked, reach)` hears of a pointer that neither drags nor pinches,
 * and by how much it may have missed.
 */
function gestures(plot, point) {
  const down = new Map(); // the last event of each pointer that is pressed
  let grip = null; // the speed between those pointers, which stays between them
  const across = (event) => event.clientX - plot.node.getBoundingClientRect().left;
  const slack = (event) => (event.pointerType === "mouse" ? 4 : 12); // pixels
  const pointAt = (event, clicked) =>
    point(plot.speedAt(across(event)), clicked, plot.speedAt(slack(event)) - plot.speedAt(0));

  function measure() {
    const [a, b = a] = down.values();
    const spread = Math.max(Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY), 10);
    return { x: (across(a) + across(b)) / 2, spread };
  }
  function takeHold(moved) {
    const now = down.size > 0 && measure();
    grip = now && { ...now, moved, speed: plot.speedAt(now.x), width: plot.window[1] - plot.window[0] };
  }
  function lift(event) {
    down.delete(event.pointerId);
    takeHold(true);
  }

  return {
    wheel(event) {
      event.preventDefault();
      if (event.deltaY !== 0) plot.zoom(event.deltaY < 0 ? 0.8 : 1.25, plot.speedAt(across(event)));
    },
    // One finger may scroll the page, but two may not.
    touchmove: (event) => event.touches.length > 1 && event.cancelable && event.preventDefault(),
    pointerdown(event) {
      if (event.button !== 0) return;
      if (event.isPrimary) down.clear();
      if (event.pointerType === "mouse") plot.node.setPointerCapture(event.pointerId); // fingers are captured anyway
      down.set(event.pointerId, event);
      takeHold(down.size > 1);
    },
    pointermove(event) {
      if (!down.has(event.pointerId)) return pointAt(event, false);
      down.set(event.pointerId, event);
      const { x, spread } = measure();
      grip.moved = grip.moved || Math.abs(x - grip.x) > slack(event);
      return grip.moved && plot.pin(grip.speed, x, (grip.width * grip.spread) / spread);
    },
    pointerup(event) {
      if (down.has(event.pointerId) && !grip.moved) pointAt(event, true);
      lift(event);
    },
    pointercancel: lift,
  };
}
