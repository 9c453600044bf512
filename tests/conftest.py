import os
import shutil
from pathlib import Path

import pytest
from hypothesis import settings

os.environ.setdefault("MPLBACKEND", "Agg")

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def reference_data():
    """The folder of real catalogs and peers' results, which the repository does not carry."""
    folder = os.environ.get("AFTERSHOCK_REFERENCE_DATA")
    if not folder or not Path(folder, "catalogs").is_dir():
        pytest.skip("AFTERSHOCK_REFERENCE_DATA does not name the folder of reference data")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def browser():
    """Headless Chromium, from $CHROMIUM or the PATH, which can reach no host but 127.0.0.1."""
    names = [os.environ.get("CHROMIUM"), "chromium", "chromium-browser", "google-chrome"]
    executable = next(filter(None, map(shutil.which, filter(None, names))), None)
    if executable is None:
        pytest.skip("no Chromium on the PATH; install one or set CHROMIUM")
    from playwright.sync_api import sync_playwright

    offline = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server"]
    options = [*offline, "--disable-quic", "--disable-gpu"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=executable, args=options)
