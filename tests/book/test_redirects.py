import pytest

OLD, NEW = "notebooks/13_forecast_your_own.html", "notebooks/17_forecast_your_own.html"


@pytest.mark.parametrize("served", [True, False], ids=["served", "from disk"])
def test_the_old_address_leads_to_the_chapter(page, site, html, served):
    root = site if served else f"{html.as_uri()}/"
    page.goto(f"{root}{OLD}#exercises", wait_until="commit")
    page.wait_for_url(f"{root}{NEW}#exercises")
    assert "Forecast your own sequence" in page.locator("article h1").inner_text()


def test_it_does_so_without_scripts(browser, site):
    with browser.new_context(java_script_enabled=False) as context:
        page = context.new_page()
        page.goto(f"{site}{OLD}", wait_until="commit")
        page.wait_for_url(f"{site}{NEW}")
        assert "Forecast your own sequence" in page.title()
