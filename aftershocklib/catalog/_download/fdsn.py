"""Collecting the events of an FDSN service, in as many requests as it takes."""

from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from urllib.parse import urlencode

from tqdm import tqdm

from ...errors import AftershockError
from ...internal.checks import non_negative
from .._reading.unpack import check_size
from .fdsn_text import HEADER, Events, column_names, events_of, lines_of, positions_of, times_of
from .http import OVERLOADED, Reply, get
from .selection import Query, Selection

Window = tuple[Query, datetime, datetime]

_SECOND = timedelta(seconds=1)
# No service limits a reply to fewer rows than this.
_LEAST_LIMIT = 10
# A page at the limit may come a few rows short.
_NEARLY = 0.8
# By default, enough to bring decades down to days.
_HALVINGS_PER_RETRY = 3
_BLASTS = "quarry blast,explosion,chemical explosion,mining explosion,nuclear explosion"


@dataclass
class Collector:
    """One download, which answers an overload with a smaller request."""

    url: str
    timeout: float
    retries: int
    windows: list[Window]
    selection: Selection
    bar: tqdm
    _failures: int = 0
    _longest: int = 0
    _ignores_times: bool = False
    _unanswered: list[str] = field(default_factory=list)

    def collect(self, query: Query) -> tuple[list[str], list[str]]:
        """The header and the rows of all windows, and any warnings."""
        header, events, listed = self._gather(query)
        notes = []
        if withdrawn := listed - {identifier for _, identifier in events}:
            notes.append(
                f"the service listed events and then left them out ({len(withdrawn):,}, such as "
                f"{min(withdrawn)!r}), so others may be missing too; download again"
            )
        if self._ignores_times:
            notes.append(
                "the service sends events from other times than those asked for, so its replies "
                "cannot be checked for a limit; check the file's first and last dates"
            )
        if not events:
            doubt = "; HTTP 404 can also mean a wrong address" if self._unanswered else ""
            notes.append(f"no events match the query{doubt}")
        elif self._unanswered:
            notes.append(
                f"the service answered HTTP 404 for {', '.join(self._unanswered)}, which means "
                "either no events or a failure; if there should be some, download again"
            )
        if events and "event_type" not in positions_of(header) and "eventtype" not in query:
            notes += self._drop_blasts(query, events)
        return [header, *(row for key in sorted(events) for row in events[key])], notes

    def _gather(self, query: Query) -> tuple[str, Events, set[str]]:
        """The header, the events of the replies that are whole, and the identifiers in any."""
        header, size, windows = HEADER, 0, list(self.windows)
        events: Events = {}
        listed: set[str] = set()
        self.bar.reset()
        while windows:
            window = _, first, last = windows.pop()
            reply = self._reply(query, window)
            too_many = _is_too_many(reply)
            names, *rows = [header] if too_many else lines_of(reply) or [header]
            found = events_of(names, rows, self.selection)
            listed |= {identifier for _, identifier in found}
            # A service may stop at any limit without a word. Only a longer reply rules that out.
            self._longest = max(self._longest, len(rows))
            if too_many or len(rows) >= max(_LEAST_LIMIT, _NEARLY * self._longest):
                times = times_of(rows)
                if all(first - _SECOND <= time <= last + _SECOND for time in times):
                    windows += _halves(window, times)
                    continue
                self._ignores_times = True
            if rows and events and column_names(names) != column_names(header):
                raise AftershockError("the service changed its columns between two replies")
            header = names if rows else header
            # Bounds are inclusive, so an event on one comes twice; the later reply replaces it.
            events |= found
            check_size(size := size + len(reply.body))
            self.bar.set_postfix_str(f"{len(events):,} events", refresh=False)
            self.bar.update(min((last - first) / timedelta(days=1), self.bar.total - self.bar.n))
        return header, events, listed

    def _reply(self, query: Query, window: Window) -> Reply:
        region, first, last = window
        request = query | region | {"starttime": first.isoformat(), "endtime": last.isoformat()}
        address = f"{self.url}?{urlencode(request, safe=':,')}"
        patience = _HALVINGS_PER_RETRY * int(non_negative("retries", self.retries))
        can_shrink = self._failures < patience and last - first > _SECOND
        # 404 means no events at some services, and a passing failure at others.
        for _ in range(2):
            reply = get(address, self.timeout, self.retries, can_shrink=can_shrink)
            if reply.status != 404:
                break
        else:
            self._unanswered.append(f"{first.isoformat()} to {last.isoformat()}")
        self._failures = self._failures + 1 if reply.status == OVERLOADED else 0
        return reply

    def _drop_blasts(self, query: Query, events: Events) -> list[str]:
        """Only what the service calls a blast goes, since an earthquake may have no type at all."""
        doubtful, blasts = set(events), set()
        # A service may not understand the question.
        with suppress(AftershockError):
            doubtful -= self._gather(query | {"eventtype": "earthquake"})[1].keys()
            if doubtful:
                blasts = doubtful & self._gather(query | {"eventtype": _BLASTS})[1].keys()
        for key in blasts:
            del events[key]
        notes = [f"left out blasts and explosions ({len(blasts):,})"] if blasts else []
        if kept := len(doubtful - blasts):
            notes.append(
                f"kept events that the service does not tell from blasts ({kept:,} of "
                f"{len(events):,}); for its known earthquakes only, end its URL in "
                "?eventtype=earthquake"
            )
        return notes


def _is_too_many(reply: Reply) -> bool:
    over_limit = reply.status == 400 and b"search limit" in reply.body
    return over_limit or reply.status in (413, OVERLOADED)


def _halves(window: Window, times: list[datetime]) -> list[Window]:
    """The later part and the earlier. Shocks cluster, so they part at their median if known."""
    region, first, last = window
    if last - first <= _SECOND:
        raise AftershockError(
            f"the service finds even one second too long ({first}); "
            "ask for a smaller area or for larger magnitudes"
        )
    middle = first + (last - first) // _SECOND // 2 * _SECOND
    if times and first < times[len(times) // 2] < last:
        middle = times[len(times) // 2]
    return [(region, middle, last), (region, first, middle)]
