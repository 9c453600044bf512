"""HTTP requests with a time-out, bounded retries and a size limit."""

import http.client
import re
import ssl
import urllib.request
from dataclasses import dataclass
from time import sleep
from urllib.parse import urlsplit

from tqdm import tqdm

from ...errors import AftershockError
from ...internal.checks import non_negative, positive
from .._reading.unpack import check_size, gather

OVERLOADED = 504
_BUSY = (429, 503)
_TRANSIENT = (408, 500, 502, OVERLOADED, *_BUSY)
_LONGEST_WAIT = 60


@dataclass(frozen=True)
class Reply:
    status: int
    body: bytes
    retry_after: str

    def __str__(self) -> str:
        """The status and the server's own words, safe to print on one line."""
        text = re.sub(r"<[^<>]*>", " ", self.body[:4000].decode(errors="replace"))
        words = "".join(filter(str.isprintable, " ".join(text.split())))
        return f"HTTP {self.status} {words[:200]}".strip()


def get(
    url: str, timeout: float, retries: int, progress: bool = False, can_shrink: bool = False
) -> Reply:
    """The reply to a request, of any status that another attempt would not change.

    If the request ``can_shrink``, any failure that its size may have caused is ``OVERLOADED``.
    """
    if not re.fullmatch(r"https?://[!-~]+", url):
        raise AftershockError(f"{url!r} is not an http:// or https:// address")
    timeout = float(positive("timeout", timeout))
    attempts = int(non_negative("retries", retries))
    for attempt in range(attempts + 1):
        wait = 2**attempt
        try:
            reply = _request(url, timeout, progress)
        except (ValueError, OverflowError, http.client.InvalidURL) as error:
            raise AftershockError(f"cannot download {url}: {error}") from None
        except (OSError, http.client.HTTPException) as error:
            reason = getattr(error, "reason", error)
            failure = str(reason) if isinstance(reason, OSError | str) else repr(reason)[:200]
            # urllib wraps the failures that come before the server has the request.
            is_heavy = not isinstance(error, urllib.error.URLError)
            if isinstance(reason, ssl.SSLCertVerificationError):
                break
        else:
            if reply.status not in _TRANSIENT:
                return reply
            failure = str(reply)
            is_heavy = reply.status not in _BUSY
            if re.fullmatch(r"[0-9]{1,9}", reply.retry_after):
                wait = int(reply.retry_after)
        if attempt < attempts:
            sleep(min(wait, _LONGEST_WAIT))
        if is_heavy and can_shrink:
            return Reply(OVERLOADED, b"", "")
    tries = "1 attempt" if attempt == 0 else f"{attempt + 1} attempts"
    advice = "; try later, or with a longer timeout or more retries" if is_heavy else ""
    raise AftershockError(f"gave up on {urlsplit(url).hostname} after {tries}: {failure}{advice}")


def _request(url: str, timeout: float, progress: bool) -> Reply:
    # Without the handlers for FTP and files, no redirection can lead to them.
    opener = urllib.request.OpenerDirector()
    for name in ("Proxy", "HTTP", "HTTPS", "HTTPRedirect", "HTTPDefaultError", "Unknown"):
        opener.add_handler(getattr(urllib.request, f"{name}Handler")())
    opener.add_handler(urllib.request.HTTPErrorProcessor())
    opener.addheaders = [("User-Agent", "aftershocklib")]
    try:
        response = opener.open(url, timeout=timeout)
    except urllib.error.HTTPError as error:
        with error:
            return Reply(error.code, error.read(4000), error.headers.get("Retry-After", ""))
    size = response.length
    with response, tqdm.wrapattr(response, "read", size, disable=not progress) as stream:
        check_size(size or 0)
        body = gather(stream)
    if size is not None and len(body) < size:
        raise OSError(f"the reply stopped after {len(body):,} of {size:,} bytes")
    return Reply(response.status, body, "")
