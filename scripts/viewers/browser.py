"""Headless Chromium."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

DESKTOP_PX, PHONE_PX = 1200, 375
# A4 within its margins.
PRINTED_PX = (703, 1032)

FIND_FAULTS = Path(__file__).with_name("layout_faults.js").read_text()


@dataclass
class Visit:
    """What a page did in the browser."""

    text: str = ""
    first_page: str = ""
    figures: list[str] = field(default_factory=list)
    complaints: list[str] = field(default_factory=list)
    requests: list[str] = field(default_factory=list)
    layout_faults: list[str] = field(default_factory=list)


@contextmanager
def browsing(
    width_px: int, height_px: int = 800, *, scripts: bool = True, zoom: float = 1
) -> Iterator[Page]:
    """An empty page, with no network."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path="/usr/bin/chromium")
        yield browser.new_page(
            viewport={"width": width_px, "height": height_px},
            device_scale_factor=zoom,
            offline=True,
            java_script_enabled=scripts,
        )
        browser.close()


def printed(report: Path, pdf: Path) -> list[str]:
    """Prints a page without scripts. Gives the faults of its first map."""
    with browsing(*PRINTED_PX, scripts=False) as page:
        page.goto(report.resolve().as_uri())
        page.pdf(path=pdf, format="A4")
        page.emulate_media(media="print")
        if not page.locator(".lead").count():
            return []
        view, keys = (page.locator(f".lead {own}").bounding_box() for own in (".map", ".keys"))
    is_apart = view and keys and view["x"] + view["width"] <= keys["x"]
    return [] if is_apart else ["the map and its legend are not side by side"]


def visit(report: Path, width_px: int, picture: Path | None = None, height_px: int = 0) -> Visit:
    """Loads a page, and may save a picture of its top `height_px`, or else of all of it."""
    seen = Visit()
    with browsing(width_px, height_px or 800) as page:
        page.on("console", lambda message: seen.complaints.append(message.text))
        page.on("pageerror", lambda error: seen.complaints.append(str(error)))
        page.on("request", lambda request: seen.requests.append(request.url))
        page.goto(report.resolve().as_uri())
        seen.text = page.inner_text("body")
        seen.first_page = "".join(page.locator(".first-page").all_inner_texts())
        if picture:
            page.screenshot(path=picture, full_page=not height_px)
        page.evaluate("document.querySelectorAll('details').forEach(own => own.open = true)")
        seen.figures = page.locator("figcaption").all_inner_texts()
        seen.layout_faults = page.evaluate(FIND_FAULTS)
    seen.requests = [url for url in seen.requests[1:] if not url.startswith("data:")]
    return seen
