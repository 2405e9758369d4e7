"""Runs `sate --watch` in a real terminal, with a real browser on its page, and edits the model.

Each scenario prints what it has seen, for watch_test.cpp to judge. A wait that is in vain ends it with an error.
"""

import fcntl
import json
import os
import pty
import select
import shutil
import struct
import subprocess
import sys
import termios
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

PATIENCE = 120  # seconds; it only keeps a failure from hanging the suite
CLEAR = "\x1b[H\x1b[2J"
MODEL = Path("model.hlpsl")


class Terminal:
    """A pseudo-terminal in which sate runs."""

    def __init__(self, *arguments: str, columns: int = 100, rows: int = 40) -> None:
        self.process, self.screen = pty.fork()
        if self.process == 0:
            fcntl.ioctl(0, termios.TIOCSWINSZ, struct.pack("HHHH", rows, columns, 0, 0))
            os.execvpe("sate", ["sate", *arguments], {**os.environ, "TERM": "xterm", "NO_COLOR": "1"})
        self.text = ""

    def next_screen(self) -> str:
        """The next whole screen, up to its status line."""
        while "Ctrl-C ends" not in self.text.partition(CLEAR)[2].replace("\r\n    ", " "):
            if not select.select([self.screen], [], [], PATIENCE)[0]:
                sys.exit("no redraw after: " + self.text)
            self.text += os.read(self.screen, 65536).decode(errors="replace")
        screen, _, self.text = self.text.partition(CLEAR)[2].partition("ends.")
        return screen.replace("\r\n", "\n")

    def end(self) -> int:
        """Types Ctrl-C, and gives the number of the signal that sate has died of."""
        os.write(self.screen, b"\x03")
        return os.WTERMSIG(os.waitpid(self.process, 0)[1])


class Browser:
    """Headless Chromium, driven over its debugging pipe."""

    def __init__(self, page: Path) -> None:
        program = next(name for name in ["chromium", "chromium-browser", "google-chrome"] if shutil.which(name))
        flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
                 "--disable-background-networking", "--disable-component-update", "--remote-debugging-pipe",
                 f"--user-data-dir={Path('profile').absolute()}", *(["--no-sandbox"] if os.geteuid() == 0 else [])]
        self.process = subprocess.Popen(["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh", program,
                                         *flags], stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0)
        self.calls = 0
        self.received = b""
        self.session: dict[str, str] = {}
        target = self.call("Target.createTarget", url=page.absolute().as_uri())["targetId"]
        self.session = {"sessionId": self.call("Target.attachToTarget", targetId=target, flatten=True)["sessionId"]}

    def call(self, method: str, **parameters: object) -> Any:
        assert self.process.stdin and self.process.stdout
        self.calls += 1
        request = {"id": self.calls, "method": method, "params": parameters, **self.session}
        self.process.stdin.write(json.dumps(request).encode() + b"\0")
        while True:
            while b"\0" not in self.received:
                chunk = self.process.stdout.read(65536)
                if not chunk:
                    sys.exit("the browser has gone")
                self.received += chunk
            message, _, self.received = self.received.partition(b"\0")
            if (answer := json.loads(message)).get("id") == self.calls:
                return answer.get("result", {})

    def value(self, expression: str) -> Any:
        """None while the page is being replaced."""
        return self.call("Runtime.evaluate", expression=expression).get("result", {}).get("value")

    def wait_for(self, expression: str) -> None:
        deadline = time.monotonic() + PATIENCE
        while self.value(f"document.readyState === 'complete' && ({expression})") is not True:
            if time.monotonic() > deadline:
                sys.exit("never true: " + expression)
            time.sleep(0.05)

    def headline_with(self, words: str) -> Any:
        self.wait_for(f"document.querySelector('h1').textContent.includes({json.dumps(words)})")
        return self.value("document.querySelector('h1').textContent")

    def close(self) -> None:
        self.session = {}
        self.call("Browser.close")
        self.process.wait()


def text_of(name: str) -> str:
    return Path(name + ".hlpsl").read_text()


def save_in_place(text: str) -> None:
    with MODEL.open("r+") as file:
        file.write(text)
        file.truncate()


def save_by_renaming(text: str) -> None:
    Path(".swap").write_text(text)
    os.replace(".swap", MODEL)


def save_after_a_backup(text: str) -> None:
    os.replace(MODEL, "backup")
    save_by_renaming(text)


def save_with_the_old_date(text: str) -> None:
    old = MODEL.stat()
    Path(".swap").write_text(text)
    os.utime(".swap", ns=(old.st_atime_ns, old.st_mtime_ns))
    os.replace(".swap", MODEL)


def screen_with(terminal: Terminal, words: str) -> str:
    """A save that is not atomic may be seen halfway first."""
    while words not in (screen := terminal.next_screen()):
        pass
    return screen


def saving() -> object:
    MODEL.write_text(text_of("leak"))
    terminal = Terminal("--watch", str(MODEL))
    screens = [terminal.next_screen()]
    saves: list[tuple[Callable[[str], None], str, str]] = [
        (save_in_place, text_of("safe"), "no attack"), (save_by_renaming, "role oops(", "error"),
        (save_after_a_backup, text_of("stuck"), "never fires"), (save_with_the_old_date, text_of("leak"), "ATTACK")]
    for save, text, words in saves:
        save(text)
        screens.append(screen_with(terminal, words))
    MODEL.unlink()
    screens.append(terminal.next_screen())
    MODEL.write_text(text_of("safe"))
    screens.append(screen_with(terminal, "no attack"))
    return {"screens": screens, "signal": terminal.end()}


def write_including_model() -> None:
    Path("keys.h").write_text("macro key = pk(R);\n")
    Path("model.spdl").write_text('include "keys.h";\nprotocol p(I,R) { role I { fresh n: Nonce; send_!1(I,R,{n}key);'
                                  "claim(I,Secret,n); } role R { } }\n")


def including() -> object:
    write_including_model()
    terminal = Terminal("--watch", "model.spdl")
    screens = [terminal.next_screen()]
    Path("keys.h").write_text("macro key = sk(I);\n")
    screens.append(screen_with(terminal, "ATTACK"))
    terminal.end()
    return screens


def saving_early() -> object:
    """The solver of the first check saves the included file, and that check never ends by itself."""
    write_including_model()
    Path("new.h").write_text("macro key = sk(I);\n")
    solver = "if mv new.h keys.h 2>/dev/null; then sleep 1000; fi; minisat -verb=0 {} /dev/stdout"
    terminal = Terminal("--watch", "model.spdl", "--no-prover", "--no-approximation", "--solver-command", solver)
    screen = terminal.next_screen()
    terminal.end()
    return screen


def overwriting() -> object:
    write_including_model()
    Path("keys.h").write_text("const key: Function;\n")
    terminal = Terminal("--watch", "model.spdl", "--report", "keys.h")
    screen = terminal.next_screen()
    terminal.end()
    return screen


def charting() -> object:
    chart = Path("out/chart.svg")
    chart.parent.mkdir()
    MODEL.write_text(text_of("leak"))
    terminal = Terminal("--watch", str(MODEL), "--svg", str(chart), "--report", "page.html")
    terminal.next_screen()
    seen = {"attack": chart.read_text()}
    save_by_renaming("role oops(")
    terminal.next_screen()
    seen["error"] = chart.read_text()
    shutil.rmtree(chart.parent)
    save_by_renaming(text_of("safe"))
    seen["screen"] = terminal.next_screen()
    seen["page"] = Path("page.html").read_text()
    chart.parent.mkdir()
    save_by_renaming(text_of("leak"))
    terminal.next_screen()
    seen["again"] = chart.read_text()
    terminal.end()
    return seen


def narrow() -> object:
    terminal = Terminal("--watch", "protocols/kerberos.hlpsl", columns=50, rows=50)
    screen = terminal.next_screen()
    terminal.end()
    return screen


def following() -> object:
    MODEL.write_text(text_of("leak"))
    terminal = Terminal("--watch", "--report", "page.html", str(MODEL))
    terminal.next_screen()
    browser = Browser(Path("page.html"))
    try:
        seen = [browser.headline_with("attack on")]
        save_by_renaming("role <b>oops(")
        seen += [browser.headline_with("error"), browser.value("document.querySelector('pre').textContent")]
        save_by_renaming(text_of("safe"))
        seen.append(browser.headline_with("no attack"))
        terminal.end()
        browser.wait_for("!document.querySelector('script[data-edition]')")
        return [*seen, browser.headline_with("no attack")]
    finally:
        browser.close()


if __name__ == "__main__":
    scenarios = {scenario.__name__: scenario
                 for scenario in (saving, including, saving_early, overwriting, charting, narrow, following)}
    print(json.dumps(scenarios[sys.argv[1]]()))
