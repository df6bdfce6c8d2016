"""Drives headless Chromium through its debugging protocol. That runs over two pipes, so no port is opened."""
import base64
import json
import os
import select
import shutil
import subprocess

PATIENCE = 120  # seconds; only a browser that hangs comes near it


class Browser:
    def __init__(self, folder):
        program = shutil.which("chromium") or shutil.which("chromium-browser")
        if not program:
            raise FileNotFoundError("chromium is not on the PATH; scripts/test installs it")
        flags = ["--headless", "--remote-debugging-pipe", f"--user-data-dir={folder}/profile", "--disable-gpu",
                 "--disable-dev-shm-usage", "--no-first-run", "--disable-background-networking",
                 "--disable-component-update", "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND"]
        if os.geteuid() == 0:
            flags.append("--no-sandbox")  # Chromium has none for root, and it only opens pages that the tests wrote
        self.process = subprocess.Popen(["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >&2', "sh", program, *flags],
                                        stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
                                        bufsize=0, env={**os.environ, "HOME": str(folder)})
        self.unread, self.count, self.session, self.events = b"", 0, {}, []
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", **target, flatten=True)
        for domain in ("Page", "Runtime", "Network", "Log"):
            self.call(f"{domain}.enable")

    def close(self):
        self.session = {}
        try:
            self.call("Browser.close")
            self.process.wait(PATIENCE)
        finally:
            self.process.kill()
            self.process.communicate()

    def receive(self):
        while b"\0" not in self.unread:
            ready = select.select([self.process.stdout], [], [], PATIENCE)[0]
            more = self.process.stdout.read(1 << 20) if ready else b""
            if not more:
                raise RuntimeError("Chromium ended, or does not answer")
            self.unread += more
        text, self.unread = self.unread.split(b"\0", 1)
        self.events.append(json.loads(text))
        return self.events[-1]

    def call(self, method, **params):
        self.count += 1
        message = {"id": self.count, "method": method, "params": params, **self.session}
        self.process.stdin.write(json.dumps(message).encode() + b"\0")
        while (answer := self.receive()).get("id") != self.count:
            pass
        if "error" in answer:
            raise RuntimeError(f"{method}: {answer['error']}")
        return answer["result"]

    def seen(self, method):
        """The events of one kind since the page was opened."""
        return [event["params"] for event in self.events if event.get("method") == method]

    def open(self, path, width=900, height=1000):
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=height, deviceScaleFactor=1, mobile=False)
        self.events = []
        self.call("Page.navigate", url=path.as_uri())
        while not self.seen("Page.loadEventFired"):
            self.receive()

    def run(self, script):
        answer = self.call("Runtime.evaluate", expression=script, returnByValue=True, awaitPromise=True)
        if "exceptionDetails" in answer:
            raise RuntimeError(f"{script}: {answer['result'].get('description')}")
        return answer["result"].get("value")

    def all(self, selector, part="textContent"):
        return self.run(f"[...document.querySelectorAll({json.dumps(selector)})].map((it) => it.{part})")

    def text(self, selector):
        return " ".join(self.all(selector))

    def settle(self):
        self.run("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")

    def place(self, selector, across=0.5):
        return self.run(f"""{{ const it = document.querySelector({json.dumps(selector)});
            it.scrollIntoView({{block: "nearest"}});
            const box = it.getBoundingClientRect();
            [box.x + {across} * box.width, box.y + box.height / 2] }}""")

    def mouse(self, selector, kinds, across=0.5, **params):
        x, y = self.place(selector, across)
        for kind in kinds:
            self.call("Input.dispatchMouseEvent", type=kind, x=x, y=y, **params)

    def click(self, selector, across=0.5):
        self.mouse(selector, ["mousePressed", "mouseReleased"], across, button="left", clickCount=1)

    def stroke(self, selector, *paths):
        """Presses a finger for each path, and moves it along: in pixels to the right of an element's centre."""
        x, y = self.place(selector)
        for k, offsets in enumerate([*zip(*paths), []]):
            kind = "touchEnd" if not offsets else "touchMove" if k else "touchStart"
            self.call("Input.dispatchTouchEvent", type=kind,
                      touchPoints=[{"id": i, "x": x + offset, "y": y} for i, offset in enumerate(offsets)])
        self.settle()

    def is_in_sight(self, selector):
        return self.run(f"""{{ const box = document.querySelector({json.dumps(selector)}).getBoundingClientRect();
            box.top > -1 && box.left > -1 && box.bottom < innerHeight + 1 && box.right < innerWidth + 1 }}""")

    def press(self, *keys):
        for key in keys:
            code = {"Tab": 9, "Enter": 13, "Backspace": 8}.get(key, 0)
            text = "\r" if key == "Enter" else key if len(key) == 1 else ""
            for kind in ("keyDown", "keyUp"):
                self.call("Input.dispatchKeyEvent", type=kind, key=key, windowsVirtualKeyCode=code, text=text)

    def enter(self, selector, text):
        self.all(selector, "select()")
        self.call("Input.insertText", text=text)
        self.press("Enter")

    def screenshot(self, path):
        self.settle()
        path.write_bytes(base64.b64decode(self.call("Page.captureScreenshot")["data"]))
