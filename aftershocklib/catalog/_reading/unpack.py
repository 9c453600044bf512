"""From a file to its bytes: archives and the size limit."""

import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path

from ...errors import AftershockError

MAX_BYTES = 2**30
HORUS_MEMBER = "HORUS_Ita_Catalog.txt"

_CLUTTER = re.compile(r"(^|/)(\.|__MACOSX|read.?me|licen[cs]e)|(/|\.pdf)$", re.IGNORECASE)
_DAMAGE = (OSError, EOFError, ValueError, RuntimeError, OverflowError)


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise AftershockError("larger than the limit of 1 GiB unpacked; select fewer events")


def load(path: Path) -> bytes:
    """The content of a file, out of any gzip or zip wrapping. A workbook stays packed."""
    try:
        check_size(path.stat().st_size)
        with path.open("rb") as file:
            data = gather(file)
    except OSError as error:
        raise AftershockError(f"cannot be read ({error.strerror})") from None
    return unpack(data)


def unpack(data: bytes) -> bytes:
    try:
        for _ in range(4):
            if data.startswith(b"\x1f\x8b"):
                # A gzip trailer can lie about the size, so measure first without keeping anything.
                for _chunk in _chunks(gzip.GzipFile(fileobj=io.BytesIO(data))):
                    pass
                data = gzip.decompress(data)
            elif is_zip(data) and (member := _member(zipfile.ZipFile(io.BytesIO(data)))):
                data = gather(member)
            else:
                return data
    except AftershockError:
        raise
    except (*_DAMAGE, zipfile.BadZipFile, zlib.error, lzma.LZMAError) as error:
        raise AftershockError(f"the archive is damaged or cut short ({error!s:.100})") from None
    raise AftershockError("archives are nested too deeply; unpack the catalog first")


def is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def _member(archive: zipfile.ZipFile) -> io.BufferedIOBase | None:
    """The catalog inside an archive, or None if the archive is a workbook."""
    files = archive.infolist()
    # The other methods expand a block in one piece, whatever its size.
    if any(file.flag_bits & 1 or file.compress_type not in (0, 8) for file in files):
        raise AftershockError("the archive is encrypted or unusually packed; unpack it first")
    if "xl/workbook.xml" in archive.namelist():
        check_size(sum(file.file_size for file in files))
        if damaged := archive.testzip():
            raise zipfile.BadZipFile(repr(damaged))
        return None
    files = [file for file in files if not _CLUTTER.search(file.filename)]
    files = [file for file in files if file.filename.split("/")[-1] == HORUS_MEMBER] or files
    if len(files) != 1:
        names = [file.filename for file in files[:5]]
        raise AftershockError(f"the archive must hold one catalog, not {len(files)}: {names}")
    check_size(files[0].file_size)
    return io.BufferedReader(archive.open(files[0]))  # type: ignore[type-var]


def _chunks(stream: io.BufferedIOBase) -> Iterator[bytes]:
    size = 0
    while chunk := stream.read(2**18):
        size += len(chunk)
        check_size(size)
        yield chunk


def gather(stream: io.BufferedIOBase) -> bytes:
    """All that a stream holds, unless it passes the size limit."""
    buffer = io.BytesIO()
    buffer.writelines(_chunks(stream))
    return buffer.getvalue()
