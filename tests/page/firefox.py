"""Drives headless Firefox through Marionette, on a port of localhost that Firefox chooses."""
import json
import os
import shutil
import socket
import subprocess
import time

from browser import PATIENCE

# Firefox resolves no name and uses no proxy, so its own services reach nobody.
PREFERENCES = {"marionette.port": 0, "network.dns.disabled": True, "network.proxy.type": 0,
               "network.captive-portal-service.enabled": False, "network.connectivity-service.enabled": False,
               "browser.download.folderList": 2, "browser.download.alwaysOpenPanel": False,
               "browser.newtabpage.enabled": False, "dom.ipc.processPrelaunch.enabled": False,
               "fission.autostart": False, "browser.startup.page": 0, "dom.w3c_touch_events.enabled": 1}


def wait_for(result):
    deadline = time.monotonic() + PATIENCE
    while not (found := result()):
        if time.monotonic() > deadline:
            raise TimeoutError("Firefox ended, or does not answer")
        time.sleep(0.05)
    return found


class Firefox:
    def __init__(self, folder):
        program = shutil.which("firefox-esr") or shutil.which("firefox")
        if not program:
            raise FileNotFoundError("firefox-esr is not on the PATH; scripts/test installs it")
        self.profile, self.downloads = folder / "firefox", folder / "downloads"
        self.profile.mkdir()
        self.downloads.mkdir()
        (self.profile / "user.js").write_text("".join(
            f"user_pref({json.dumps(name)}, {json.dumps(value)});\n"
            for name, value in {**PREFERENCES, "browser.download.dir": str(self.downloads)}.items()))
        self.process = subprocess.Popen(
            [program, "--headless", "--marionette", "--no-remote", "--profile", self.profile], stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, env={**os.environ, "HOME": str(folder)})
        self.stream = None

    def connect(self):
        port = self.profile / "MarionetteActivePort"
        number = int(wait_for(lambda: port.exists() and port.read_text()))
        with socket.create_connection(("127.0.0.1", number), PATIENCE) as connection:
            self.stream = connection.makefile("rwb")
        self.receive()
        self.call("NewSession")

    def close(self):
        self.process.terminate()
        self.process.wait(PATIENCE)
        if self.stream:
            self.stream.close()

    def receive(self):
        length = b""
        while (byte := self.stream.read(1)) not in (b":", b""):
            length += byte
        return json.loads(self.stream.read(int(length)))

    def call(self, command, **params):
        message = json.dumps([0, 1, f"WebDriver:{command}", params]).encode()
        self.stream.write(b"%d:%s" % (len(message), message))
        self.stream.flush()
        _, _, error, result = self.receive()
        if error:
            raise RuntimeError(f"{command}: {error['message']}")
        return result and result.get("value")

    def run(self, script):
        return self.call("ExecuteScript", script=f"return {script}", args=[])

    def all(self, selector):
        return self.run(f"[...document.querySelectorAll({json.dumps(selector)})].map((it) => it.textContent)")

    def find(self, selector):
        self.run(f"document.querySelector({json.dumps(selector)}).scrollIntoView({{block: 'nearest'}})")
        return self.call("FindElement", using="css selector", value=selector)

    def act(self, *sources):
        self.call("PerformActions", actions=sources)
        self.call("ReleaseActions")

    def stroke(self, selector, kind, *paths):
        """Presses a pointer for each path, and moves it along: in pixels to the right of an element's centre."""
        origin = self.find(selector)

        def pointer(k, path):
            first, *others = [{"type": "pointerMove", "origin": origin, "x": x, "y": 0} for x in path]
            down, up = [{"type": name, "button": 0} for name in ("pointerDown", "pointerUp")]
            return {"type": "pointer", "id": f"{kind}{k}", "parameters": {"pointerType": kind},
                    "actions": [first, down, *others, up]}
        self.act(*(pointer(k, path) for k, path in enumerate(paths)))

    def saved(self):
        """The text of the one file that was downloaded."""
        def whole():
            files = list(self.downloads.iterdir())
            return len(files) == 1 and files[0].suffix == ".json" and files[0].read_text()
        return wait_for(whole)
