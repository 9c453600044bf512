"""Whatever a message advises works, in Python and on the command line, for every input."""

import ast
import contextvars
import re
import shlex
import warnings

import numpy as np
import pandas as pd
import pytest

from aftershocklib.catalog import read_catalog
from aftershocklib.cli import _fit, main
from aftershocklib.cli._input import load
from aftershocklib.errors import AftershockError
from aftershocklib.internal.arguments import IN_COMMAND, argument
from tests.catalog.inputs import EVENTS, INVENTED, LAYOUTS, ZONES

T = "2001-02-03T04:05:06"
INPUTS = {path.name: path.read_bytes() for path in sorted(LAYOUTS.glob("*.*"))}
del INPUTS["expected.tsv"]
INPUTS |= {name: case.content for name, case in INVENTED.items()} | {
    "rival magnitudes": f"time,ML,Mw\n{T},,4.5\n",
    "rivals and an odd time": f"when,ML,Mw\n{T},3.5,4.5\n",
    "seconds alone": "date,SE,mag\n2001-02-03,0.3,3.5\n",
    "days under an odd name": "t,mag\n0,6.1\n0.5,3.2\n",
    "days called time": "time,mag\n0,6.1\n0.5,3.2\n",
    "a header to quote": f'time,"it\'s $big ""M"""\n{T},3.5\n',
    "a header like an argument": f"time,min_magnitude\n{T},3.5\n",
    "an empty header": f",mag\n{T},3.5\n",
    "a local date and a UTC clock": "Local date,Local time,UTC time,M\n2001-02-03,05:00,04:00,3\n",
    "a column of zones": f"time,mag,Time zone\n{T},3,CET\n",
    "day first and local": "Date,Local time,Y,X,Size\n01/02/2001,04:05,37.51,-3.72,3.5\n",
}

STRING = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\""""
ARGUMENT = re.compile(rf"\b([a-z_]+)=(\{{(?:{STRING}|[^}}'\"])*\}}|{STRING}|True|False)")
WORD = r"""(?:"[^"]*"|'[^']*'|[^\s,;"'])+"""
FLAGS = re.compile(rf"--(?:no-)?dayfirst|--(?:timezone|encoding) {WORD}|(?: ?--column {WORD})+")


def save(tmp_path, name):
    content = INPUTS[name]
    path = tmp_path / "events"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def outcomes(attempt, advice_in, choices=(), said=()):
    """The results of following every piece of advice in turn, until none is left.

    ``attempt`` gives a result, or None after an error, and the messages.
    """
    result, messages = attempt(choices)
    assert not set(messages) & set(said), "the advice led back to the same message"
    advised = [message for message in messages if advice_in(message)]
    assert result is not None or advised, f"{choices} ends in {messages}"
    if not advised:
        yield result
    for advice in advice_in(advised[0]) if advised else []:
        if advice in choices:  # A note on an alternative may stay after its advice was taken.
            yield result
        else:
            yield from outcomes(attempt, advice_in, (*choices, advice), (*said, advised[0]))


def in_python(path):
    def attempt(choices):
        arguments = {name: ast.literal_eval(value) for name, value in choices}
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            try:
                return read_catalog(path, **arguments), [str(entry.message) for entry in caught]
            except AftershockError as error:
                return None, [str(error)]

    return list(outcomes(attempt, ARGUMENT.findall))


@pytest.mark.parametrize("name", INPUTS)
def test_advice_works_in_python_and_as_flags(tmp_path, monkeypatch, capsys, name):
    path, loaded = save(tmp_path, name), []
    monkeypatch.setattr(_fit, "run", lambda arguments: loaded.append(load(arguments)))

    def attempt(choices):
        status = main(["fit", str(path), *shlex.split(" ".join(choices))])
        messages = capsys.readouterr().err.splitlines()
        assert not re.search(r"\b(columns|dayfirst|timezone|encoding)=", " ".join(messages))
        return loaded.pop() if status == 0 else None, messages

    by_flags, by_arguments = list(outcomes(attempt, FLAGS.findall)), in_python(path)
    assert len(by_flags) == len(by_arguments) > 0
    for one, other in zip(by_flags, by_arguments, strict=True):
        assert len(one) > 0 if isinstance(one, pd.DataFrame) else len(one.days) > 0
        assert one.equals(other) if isinstance(one, pd.DataFrame) else str(one) == str(other)


# No message can know the zone, nor which of two columns of one name is wanted.
@pytest.mark.parametrize("name", sorted(INVENTED.keys() - {*ZONES, "a repeated magnitude"}))
def test_advice_alone_leads_to_the_right_events(tmp_path, name):
    for catalog in in_python(save(tmp_path, name)):
        assert catalog["time"].dt.tz_localize(None).tolist() == [event[0] for event in EVENTS]
        np.testing.assert_allclose(catalog.iloc[:, 1:], [e[1:] for e in EVENTS], rtol=1e-12)


@pytest.mark.parametrize(
    ("name", "value", "in_python", "as_flag"),
    [
        ("min_magnitude", None, "min_magnitude", "--min-magnitude"),
        ("min_magnitude", 2.5, "min_magnitude=2.5", "--min-magnitude 2.5"),
        ("start", 0, "start=0", "--start 0"),
        ("dayfirst", True, "dayfirst=True", "--dayfirst"),
        ("dayfirst", False, "dayfirst=False", "--no-dayfirst"),
        ("method", "window", "method='window'", "--method window"),
        ("columns", {"depth": None}, "columns={'depth': None}", "--column depth=none"),
        ("columns", {"time": "A B"}, "columns={'time': 'A B'}", '--column "time=A B"'),
    ],
)
def test_an_argument_in_python_and_as_a_flag(name, value, in_python, as_flag):
    command = contextvars.copy_context()
    command.run(IN_COMMAND.set, True)
    assert argument(name, value) == in_python
    assert command.run(argument, name, value) == as_flag


def test_a_files_own_words_never_become_flags(tmp_path, capsys):
    path = tmp_path / "min_magnitude.csv"
    path.write_text("time,mag\ndayfirst=True,3\n")
    assert main(["fit", str(path)]) == 1
    assert "min_magnitude.csv: line 2: 'dayfirst=True' is not a time" in capsys.readouterr().err
    assert not IN_COMMAND.get()


def test_advice_from_beyond_the_reader_works_as_a_flag(tmp_path, capsys):
    path = tmp_path / "lone.csv"
    path.write_text(f"time,lat,lon,mag\n{T},42,13,6\n")
    command = ["forecast", "--region", "italy", "--catalog", str(path), "--start", "1"]
    assert main(command) == 1
    message = capsys.readouterr().err
    assert "--min-magnitude" in message
    assert "min_magnitude" not in message
    assert main([*command, "--min-magnitude", "3"]) == 0
