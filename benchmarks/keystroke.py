"""How soon the workbench answers a key: from its press to the frame that has new headlines and a new flowsheet.

pip install ".[benchmark]"      # and Chromium, on the PATH or named by CHROMIUM
python benchmarks/keystroke.py
"""

import sys
import time
from pathlib import Path
from statistics import median, quantiles
from typing import Any

import bagasse

sys.path.append(str(Path(__file__).parents[1] / "tests"))
import workbench

KEYS = 60
TARGET = 100  # ms
_WATCH = """() => {
  const shown = () => [".headlines", ".flowsheet"].map((name) => document.querySelector(name).textContent);
  const before = shown();
  window.answer = new Promise((done) => document.addEventListener("keydown", (key) => {
    const watcher = new MutationObserver(() => {
      if (shown().every((text, place) => text !== before[place])) {
        watcher.disconnect();
        requestAnimationFrame(() => setTimeout(() => done(performance.now() - key.timeStamp)));
      }
    });
    watcher.observe(document.body, { subtree: true, childList: true });
  }, { once: true, capture: true }));
}"""


def keystrokes(page: Any) -> list[float]:
    """Each replaces the last digit of the moisture."""
    field, times = page.locator('[data-input="fuel.moisture"]'), []
    field.fill("49")
    field.press("End")
    page.wait_for_timeout(2000)
    for count in range(KEYS):
        page.keyboard.press("Shift+ArrowLeft")
        page.evaluate(_WATCH)
        page.keyboard.press(str(4 + count % 5))
        times.append(page.evaluate("window.answer"))
    return times


def bare_solve(name: str) -> float:
    case, times = bagasse.load(name), []
    for count in range(KEYS):
        start = time.perf_counter()
        bagasse.solve(case.set({"fuel.moisture": 44 + count % 5}))
        times.append(1000 * (time.perf_counter() - start))
    return median(times)


def row(name: str, times: list[float], solve: float) -> float:
    middle = median(times)
    print(
        f"| {name} | {middle:.0f} | {quantiles(times, n=10)[-1]:.0f} | {solve:.1f} | {middle / solve:.0f} |", flush=True
    )
    return middle


def main() -> int:
    print("| Case | Median, ms | Ninth decile, ms | A bare `solve`, ms | Ratio |\n|---|--:|--:|--:|--:|")
    medians = []
    with workbench.chromium() as browser:
        for name in ("arrangement-4", "typical-tubes", "mill-modern", "retal-scheme-4"):
            with workbench.served(name) as server:
                page, other = (browser.new_page(viewport={"width": 1366, "height": 768}) for _ in range(2))
                page.goto(server.address)
                if is_searching := name.startswith("retal"):
                    other.goto(server.address)
                    workbench.ready(other).get_by_role("tab", name="Optimise").click()
                    other.get_by_text("Search every order").click()
                times = keystrokes(workbench.ready(page))
                assert other.locator("progress").count() == is_searching
            medians.append(row(f"`{name}`" + ", while another tab searches" * is_searching, times, bare_solve(name)))
    return int(max(medians) > TARGET)


if __name__ == "__main__":
    sys.exit(main())
