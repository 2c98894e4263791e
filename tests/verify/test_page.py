"""The report's page in headless Chromium."""

import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

from tests.support import PUBLISHED, render

NAMES = ("chromium", "chromium-browser", "google-chrome")
CHROMIUM = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, NAMES)), None)
ORDER = ["#sweep", "#paper", "#impossibility", "#lengths", "#counterexample", "#ours", "#run"]
OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


@pytest.mark.skipif(not CHROMIUM and not os.environ.get("CI"), reason="Chromium is not on PATH")
@pytest.mark.parametrize("size", [(1280, 720), (360, 740)], ids=["desktop", "phone"])
def test_the_page(size, tmp_path):
    # Today's page on the published results.
    shutil.copytree(PUBLISHED, tmp_path, dirs_exist_ok=True)
    render(tmp_path)
    address, requests, errors = (tmp_path / "index.html").as_uri(), [], []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=OFFLINE)
        page = browser.new_page(viewport=dict(zip(("width", "height"), size)), offline=True)
        page.on("request", lambda request: requests.append(request.url))
        page.on("console", lambda message: errors.append(message.text))
        page.goto(address)
        assert requests == [address] and not errors

        verdicts = page.locator(".verdict").all()
        assert len(verdicts) == 4 and "Verified" in page.inner_text("#status")
        assert all(
            box["y"] + box["height"] <= size[1] for box in (v.bounding_box() for v in verdicts)
        )

        tops = [page.locator(x).bounding_box()["y"] for x in ORDER]
        assert tops == sorted(tops)

        for summary in page.locator("summary").all():
            summary.click()
        assert page.evaluate("document.documentElement.scrollWidth") <= size[0]
        for figure in ("#length-chart", "#distribution-chart", "#arc-picture", ".panels figure"):
            box = page.locator(f"{figure} > svg").first.bounding_box()
            assert 250 < box["width"] <= size[0] and box["height"] > 80

        for link in page.eval_on_selector_all(
            "a", "links => links.map(a => a.getAttribute('href'))"
        ):
            assert (
                page.locator(link).count() == 1 if link[0] == "#" else (tmp_path / link).is_file()
            )
