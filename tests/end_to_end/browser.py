"""Headless Chromium, driven over its DevTools pipe."""
import json
import os
import select
import shutil
import subprocess
from pathlib import Path

import pytest


class Browser:
    def __init__(self):
        program = shutil.which("chromium") or pytest.skip("Chromium is not installed")
        self.events = []
        self._unread = b""
        self._count = 0
        self._session = {}
        commands, self._to = os.pipe()
        self._from, answers = os.pipe()
        # Chromium wants the pipes as descriptors 3 and 4. Its sandbox cannot start as root.
        self._process = subprocess.Popen(
            ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null', "sh", program, "--headless",
             *(["--no-sandbox"] if os.geteuid() == 0 else []), "--disable-gpu",
             "--disable-background-networking",
             "--disable-component-update", "--no-first-run", "--remote-debugging-pipe",
             f"--user-data-dir={Path('profile').resolve()}"],
            stdin=commands, stdout=answers, stderr=subprocess.DEVNULL)
        os.close(commands)
        os.close(answers)
        target = self.call("Target.createTarget", url="about:blank")["targetId"]
        self._session = self.call("Target.attachToTarget", targetId=target, flatten=True)
        for domain in ("Page", "Log", "Runtime", "Network"):
            self.call(f"{domain}.enable")

    def __enter__(self):
        return self

    def __exit__(self, *_):
        os.close(self._to)  # on which it quits
        try:
            self._process.wait(30)
        finally:
            self._process.kill()
            os.close(self._from)

    def _receive(self):
        while b"\0" not in self._unread:
            assert select.select([self._from], [], [], 120)[0], "Chromium does not answer"
            chunk = os.read(self._from, 1 << 20)
            assert chunk, "Chromium has quit"
            self._unread += chunk
        message, self._unread = self._unread.split(b"\0", 1)
        self.events.append(json.loads(message))
        return self.events[-1]

    def call(self, method, **params):
        self._count += 1
        message = {"id": self._count, "method": method, "params": params, **self._session}
        os.write(self._to, json.dumps(message).encode() + b"\0")
        while (answer := self._receive()).get("id") != self._count:
            pass
        return answer["result"]

    def open(self, file, width):
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=900,
                  deviceScaleFactor=1, mobile=False)
        self.events.clear()
        self.call("Page.navigate", url=Path(file).resolve().as_uri())
        while not self.heard("Page.loadEventFired"):
            self._receive()

    def heard(self, *methods):
        return [event["params"] for event in self.events if event.get("method") in methods]

    def evaluate(self, expression):
        answer = self.call("Runtime.evaluate", expression=expression, returnByValue=True)
        return answer["result"]["value"]
