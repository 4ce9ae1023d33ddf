"""Headless Chromium."""

from dataclasses import dataclass, field
from pathlib import Path

from playwright.sync_api import sync_playwright

DESKTOP_PX, PHONE_PX = 1200, 375

FIND_FAULTS = """() => {
  const faults = [], box = element => element.getBoundingClientRect();
  if (document.documentElement.scrollWidth > innerWidth) faults.push('the page scrolls sideways');
  for (const table of document.querySelectorAll('.scroll'))
    if (table.scrollWidth > table.clientWidth + 1) faults.push('cut off: ' + table.innerText.slice(0, 40));
  for (const svg of document.querySelectorAll('svg')) {
    const name = svg.getAttribute('aria-label'), outer = box(svg), texts = [...svg.querySelectorAll('text')];
    if (/NaN|inf/.test([...svg.querySelectorAll('path')].map(p => p.getAttribute('d')))) faults.push('no number: ' + name);
    if (![...svg.querySelectorAll('path[fill], path[stroke]')].some(p => p.getAttribute('d'))) faults.push('empty: ' + name);
    texts.forEach((text, index) => {
      const a = box(text);
      if (a.left < outer.left - 1 || a.right > outer.right + 1 || a.top < outer.top - 1 || a.bottom > outer.bottom + 1)
        faults.push(`cut off: ${text.textContent} in ${name}`);
      for (const other of texts.slice(0, index)) {
        const b = box(other);
        if (a.left + 1 < b.right && b.left + 1 < a.right && a.top + 2 < b.bottom && b.top + 2 < a.bottom)
          faults.push(`overlap: ${text.textContent} and ${other.textContent} in ${name}`);
      }
    });
  }
  return faults;
}"""


@dataclass
class Visit:
    """What a page did in the browser."""

    text: str = ""
    figures: list[str] = field(default_factory=list)
    complaints: list[str] = field(default_factory=list)
    requests: list[str] = field(default_factory=list)
    layout_faults: list[str] = field(default_factory=list)


def visit(report: Path, width_px: int, picture: Path | None = None, height_px: int = 0) -> Visit:
    """Loads a page, and may save a picture of its top `height_px`, or else of all of it."""
    seen = Visit()
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path="/usr/bin/chromium")
        page = browser.new_page(viewport={"width": width_px, "height": height_px or 800}, offline=True)
        page.on("console", lambda message: seen.complaints.append(message.text))
        page.on("pageerror", lambda error: seen.complaints.append(str(error)))
        page.on("request", lambda request: seen.requests.append(request.url))
        page.goto(report.resolve().as_uri())
        seen.text = page.inner_text("body")
        seen.figures = page.locator("figcaption").all_inner_texts()
        seen.layout_faults = page.evaluate(FIND_FAULTS)
        if picture:
            page.screenshot(path=picture, full_page=not height_px)
        browser.close()
    seen.requests = [url for url in seen.requests[1:] if not url.startswith("data:")]
    return seen
