"""Write the record of a release. docs/maintaining.md gives the command."""

import json
import shutil
import sys
import tempfile
from pathlib import Path

from tests.released import interface, session


def _save(entries, path):
    """As JSON with an entry a line, so that a difference is easy to read."""
    lines = [f"{json.dumps(name)}: {json.dumps(entry)}" for name, entry in entries.items()]
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


def record(folder):
    names = {}
    for name in interface.promised_names():
        names |= interface.describe(name)
    _save(names, folder / "names.json")
    options = {}
    for command, parser in interface.commands().items():
        for flag, option in interface.options(parser).items():
            options[f"{command} {flag}"] = option
    _save(options, folder / "options.json")
    _save(interface.tables(), folder / "tables.json")
    with tempfile.TemporaryDirectory() as scratch:
        shutil.copytree(session.write_files(Path(scratch), [folder]), folder / "files")


if __name__ == "__main__":
    print("Recording", interface.aftershocklib.__file__)
    record(Path(sys.argv[1]))
