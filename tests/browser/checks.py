from axe_playwright_python.sync_playwright import Axe


def assert_accessible(page):
    """No serious axe-core finding, and nothing that makes the whole page scroll sideways."""
    findings = Axe().run(page).response["violations"]
    serious = {
        finding["id"]: [node["html"] for node in finding["nodes"]][:3]
        for finding in findings
        if finding["impact"] in ("serious", "critical")
    }
    assert serious == {}, f"{page.url}: {serious}"
    assert page.evaluate("() => document.documentElement.scrollWidth <= innerWidth"), page.url
