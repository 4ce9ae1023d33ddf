"""Headless Chromium."""

from dataclasses import dataclass, field
from pathlib import Path

from playwright.sync_api import sync_playwright

DESKTOP_PX, PHONE_PX = 1200, 375

FIND_FAULTS = Path(__file__).with_name("layout_faults.js").read_text()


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
        page = browser.new_page(
            viewport={"width": width_px, "height": height_px or 800}, offline=True
        )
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
