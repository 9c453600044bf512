import subprocess
import sys
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest

from aftershocklib.cli import main


def _build(folder, *options):
    """Build a copy of the book from its stored outputs, which nbval checks separately."""
    assert main(["book", str(folder), *options]) == 0
    config = folder / "_config.yml"
    config.write_text(config.read_text().replace("notebooks: force", 'notebooks: "off"'))
    command = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()"]
    done = subprocess.run([*command, "build", "-W", "-q", folder], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return folder / "_build/html"


@pytest.fixture(scope="session")
def html(tmp_path_factory):
    return _build(tmp_path_factory.mktemp("book"))


@pytest.fixture(scope="session")
def student_html(tmp_path_factory):
    return _build(tmp_path_factory.mktemp("student"), "--student")


class _Quiet(SimpleHTTPRequestHandler):
    def do_GET(self):
        # The browser asks the host for an icon, which is not the book's to give.
        if self.path == "/favicon.ico":
            self.send_response(204)
            self.end_headers()
        else:
            super().do_GET()

    def log_message(self, *_):
        pass


@pytest.fixture(scope="session")
def site(browser, html):
    """The book's address on loopback, below the root as on GitHub Pages."""
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(_Quiet, directory=html.parent)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/html/"
        server.shutdown()


@pytest.fixture(scope="session")
def window(browser):
    """Its pages share a cache, which halves the cost of a load. A ``route`` would turn that off."""
    with browser.new_context() as context:
        # The theme remembers a reader's choices, and no test may inherit another's.
        context.add_init_script("if (location.protocol !== 'about:') localStorage.clear()")
        yield context


@pytest.fixture
def page(window, site):
    """A page that may load only the book, and that fails the test on any error."""
    page, errors = window.new_page(), []

    def check(request):
        if not request.url.startswith((site, "file:")):
            errors.append(f"request beyond the book: {request.url}")

    page.on("request", check)
    page.on("pageerror", lambda error: errors.append(str(error)))
    page.on("console", lambda message: message.type == "error" and errors.append(message.text))
    page.on("response", lambda reply: reply.status >= 400 and errors.append(reply.url))
    yield page
    page.close()
    assert errors == []
