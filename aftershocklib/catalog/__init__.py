"""Earthquake catalogs: reading the forms that agencies publish and people save, and downloading."""

from ._download.save import download_fdsn, download_horus
from ._read import read_catalog, read_sequence

__all__ = ["download_fdsn", "download_horus", "read_catalog", "read_sequence"]
