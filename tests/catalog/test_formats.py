"""Two invented earthquakes, written in every format."""

import gzip
import io
import json
import sys
import zipfile
from datetime import date, datetime, time
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

from aftershocklib.catalog import read_catalog, read_sequence
from aftershocklib.catalog._reading import table, unpack
from aftershocklib.errors import AftershockError, AftershockWarning
from aftershocklib.sequence import Sequence

EXPECTED = pd.DataFrame(
    {
        "time": pd.to_datetime(["2001-02-13T04:05:06.5Z", "2001-12-31T23:50:00.0Z"]).as_unit("us"),
        "latitude": [42.5, -43.25],
        "longitude": [13.125, -172.5],
        "depth": [8.5, 12.0],
        "magnitude": [5.1, 2.75],
    }
)
PLAIN = """time,lat,lon,depth,mag
2001-02-13T04:05:06.5,42.5,13.125,8.5,5.1
2001-12-31T23:50:00,-43.25,-172.5,12,2.75
"""
HORUS = "Year\tMo\tDa\tHo\tMi\tSe\tLat\tLon\tDepth\tMw\tsigMw\tGeo-Ita\tGeo-CPTI15\t{}\n" + (
    "  2001.000\t  2.000\t 13.000\t 4.0\t 5.0\t 6.5\t 42.5\t 13.125\t 8.5\t 5.1\t 0.2\t*\t*\t \t7\n"
    "  2001.000\t 12.000\t 31.000\t23.0\t49.0\t60.0\t-43.25\t-172.5\t 12\t 2.75\t 0.2\n"
)


def geojson(*events):
    features = [
        {"properties": {"time": ms, "mag": mag, "type": kind}, "geometry": {"coordinates": point}}
        for ms, mag, kind, point in events
    ]
    return json.dumps({"type": "FeatureCollection", "features": features})


def quakeml(*events):
    return (
        '<?xml version="1.0" encoding="UTF-8"?><q:quakeml xmlns="http://quakeml.org/xmlns/bed/1.2" '
        'xmlns:q="http://quakeml.org/xmlns/quakeml/1.2"><eventParameters publicID="smi:t/all">'
        + "".join(f'<event publicID="smi:t/{i}">{event}</event>' for i, event in enumerate(events))
        + "</eventParameters></q:quakeml>"
    )


def element(tag, identifier, **values):
    inner = "".join(f"<{name}><value>{value}</value></{name}>" for name, value in values.items())
    return f'<{tag} publicID="smi:t/{identifier}">{inner}</{tag}>'


QUAKES = (
    element("origin", "a", time="2001-02-13T04:05:00Z", latitude=1, longitude=1, depth=1)
    + element("origin", "b", time="2001-02-13T04:05:06.5Z", latitude=42.5, longitude=13.125,
              depth=8500)
    + element("magnitude", "c", mag=4.0)
    + element("magnitude", "d", mag=5.1)
    + "<preferredOriginID>smi:t/b</preferredOriginID>"
    + "<preferredMagnitudeID>smi:t/d</preferredMagnitudeID>",
    element("origin", "e", time="2001-12-31T23:50:00", latitude=-43.25, longitude=-172.5,
            depth=12000)
    + element("magnitude", "f", mag=2.75)
    + "<type>induced earthquake</type>",
)  # fmt: skip


def workbook(*sheets):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(buffer)
    return buffer.getvalue()


def zipped(members, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


SHEET = [
    ["My events"],
    [],
    [None, "Date", "Time", "Lat", "Lon", "Depth (km)", "ML", "Remark"],
    [None, date(2001, 2, 13), time(4, 5, 6, 500000), 42.5, 13.125, 8.5, 5.1, "felt"],
    [None, datetime(2001, 12, 31), "23:50", -43.25, -172.5, 12, "2,75"],
]
FORMATS = {
    "comcat": "\ufefftime,latitude,longitude,depth,mag,magType,updated,place,type,depthError\n"
    '2001-12-31T23:50:00.000Z,-43.25,-172.5,12,2.75,ml,2020-01-01T00:00:00Z,"A, B",earthquake,1\n'
    '2001-02-13T04:05:06.500Z,42.5,13.125,8.5,5.1,mw,2020-01-01T00:00:00Z,"C\nD",earthquake,\n',
    "fdsn": "#EventID | Time | Latitude | Longitude | Depth/Km | MagType | Magnitude | Place\n"
    'a|2001-02-13T04:05:06.50000|42.5|13.125|8.5|Mw|5.1|"Alto, Basso\n'
    "b|2001-12-31T23:50:00|-43.25|-172.5|12||2.75|\n",
    "geonet": "publicid,eventtype,origintime,modificationtime,longitude, latitude, magnitude, depth"
    "\n1,earthquake,2001-02-13T04:05:06.5Z,2020-01-01T00:00:00Z,13.125,42.5,5.1,8.5\n"
    "2,not reported,2001-12-31T23:50:00Z,2020-01-01T00:00:00Z,187.5,-43.25,2.75,12\n",
    "horus": HORUS.format(""),
    "scedc": "Search results by time and magnitude\n<PRE>\n"
    "#YYY/MM/DD HH:mm:SS.ss ET GT MAG  M    LAT       LON      DEPTH Q\n"
    "2001/02/13 04:05:06.50 eq  l 5.10 w   42.50000   13.12500   8.5 A\n"
    "2001/12/31 23:50:00.00 eq  r 2.75 l  -43.25000 -172.50000  12.0 C\n"
    "\n# Number of events: 2\n</PRE>\n",
    "zmap": "13.125 42.5 2001.118 2 13 5.1 8.5 4 5 6.5\n-172.5 -43.25 2002 12 31 2.75 12 23 50 0\n",
    "pycsep": "lon,lat,M,time_string,depth,catalog_id,event_id\n"
    "13.125,42.5,5.1,2001-02-13T04:05:06.500000,8.5,,a\n"
    "-172.5,-43.25,2.75,2001-12-31T23:50:00,12,,b\n",
    "spaces": "# time lat lon depth (m) mag place\n"
    "2001-02-13 04:05:06.5 42.5N 13.125E 8500 5.1 Upper Valley\n"
    "2001-12-31 23:50:00 43.25S 172.5W 12000 2.75 Sea\n",
    "italian": "Data;Orario (UTC);Latitudine;Longitudine;Profondità;Magnitudo\n"
    "13/02/2001;04.05.06,5;42,5;13,125;8,5;5,1\n"
    "31/12/2001;23.50.00;-43,25;-172,5;12;2,75\n".encode("cp1252"),
    "twice MM": "YYYY,MM,DD,HH,MM,SS,lat,lon,dep,Mw\n"
    "2001,2,13,4,5,6.5,42.5,13.125,8.5,5.1\n2001,12,31,23,50,0,-43.25,-172.5,12,2.75\n",
    "joined files": PLAIN.replace("5.1\n", "5.1\n\ntime,lat,lon,depth,mag\n"),
    "geojson": geojson(
        (982037106500, 5.1, "earthquake", [13.125, 42.5, 8.5]),
        (1009842600000, 2.75, "earthquake", [-172.5, -43.25, 12]),
    ),
    "geojson in seconds": geojson(
        (982037106.5, 5.1, None, [13.125, 42.5, 8.5]),
        (1009842600, 2.75, None, [-172.5, -43.25, 12]),
    ),
    "json records": EXPECTED.to_json(orient="records", date_format="iso"),
    "quakeml": quakeml(*QUAKES),
    "quakeml in UTF-16": quakeml(*QUAKES).encode("utf-16"),
    "quakeml in GBK": quakeml(QUAKES[0] + "<!--亐聛-->", QUAKES[1])
    .replace("UTF-8", "GBK")
    .encode("gbk"),
    "xlsx": workbook([["Read me"]], SHEET),
    "zipped xlsx": zipped({"a.xlsx": workbook(SHEET)}),
    "gzip": gzip.compress(PLAIN.encode()),
    "zip": zipped({"a/b.csv": PLAIN, "__MACOSX/a/._b.csv": "?", "README.txt": "?"}),
    "horus zip": zipped({"HORUS_Ita_Catalog_o.txt": "", "HORUS_Ita_Catalog.txt": HORUS.format("")}),
}


@pytest.mark.parametrize("name", FORMATS)
def test_format(read, name):
    pd.testing.assert_frame_equal(read(FORMATS[name]), EXPECTED, check_exact=True)


@pytest.mark.parametrize(
    "frame",
    [
        EXPECTED,
        EXPECTED[::-1].set_axis([7, 7]),
        EXPECTED.set_index("time"),
        EXPECTED.astype(str),
        EXPECTED.convert_dtypes(),
        EXPECTED.assign(time=EXPECTED["time"].dt.tz_convert("Pacific/Auckland"), days=[0, 321]),
        EXPECTED.assign(time=EXPECTED["time"].dt.tz_localize(None), year=2001, month=1, day=1),
    ],
)
def test_dataframe(frame):
    before = frame.copy()
    pd.testing.assert_frame_equal(read_catalog(frame), EXPECTED)
    pd.testing.assert_frame_equal(frame, before)


def test_comcat_in_january_1970(read):
    text = '{"features": [{"properties": {"time": 864000000, "updated": 1500000000000, "mag": 5}}]}'
    assert read(text)["time"].tolist() == [pd.Timestamp("1970-01-11T00:00Z")]


def test_zmap_whose_first_row_is_imperfect(read):
    text = FORMATS["zmap"].replace(" ", ",")
    assert read(text.replace("13.125", ""))["longitude"].isna().tolist() == [True, False]
    assert read(text.replace("8.5", ""))["time"].equals(EXPECTED["time"])
    with pytest.raises(AftershockError, match="line 1: 'east' is not a number"):
        read(text.replace("13.125", "east"))


def test_bundled_catalog_reads_without_a_warning():
    catalog = read_catalog(Path(__file__).parents[2] / "data/ridgecrest.csv")
    assert (len(catalog), catalog["magnitude"].iloc[0]) == (830, 7.1)


@pytest.mark.parametrize(
    "content",
    [
        HORUS.format("") + "2001\t3\t1\t0\t0\t0\t42\t13\t0\t2\t0.2\t*\t*\tx\t8\n",
        HORUS.format("Ev. type\tIside n.\t") + "2001\t3\t1\t0\t0\t0\t42\t13\t0\t2\t0\t\t\tx\t8\t\n",
        FORMATS["scedc"].replace("\n\n", "\n2001/03/01 00:00:00.00 qb l 2.0 l 33.0 -117.0 0 A\n"),
        quakeml(*QUAKES, QUAKES[1].replace("induced earthquake", "quarry")),
    ],
    ids=["horus", "horus with names", "scedc", "quakeml"],
)
def test_each_agencys_mark_of_a_blast(read, content):
    with pytest.warns(AftershockWarning, match="^events: dropped 1 row of non-earthquakes"):
        pd.testing.assert_frame_equal(read(content), EXPECTED)


@pytest.mark.parametrize(
    "content",
    [
        "time,mag\n",
        "Year,Mo,Da,Ho,Mi,Se,Mw",
        "date,time,M",
        geojson(),
        quakeml(),
        workbook(SHEET[:3]),
    ],
    ids=["csv", "six columns", "two columns", "geojson", "quakeml", "xlsx"],
)
def test_empty_catalog(read, content):
    pd.testing.assert_frame_equal(read(content), EXPECTED[:0])


@pytest.mark.parametrize("position", [0, 2])
@pytest.mark.parametrize(
    "feature",
    [
        {"properties": None, "geometry": {"type": "Point", "coordinates": [13, 42]}},
        {"properties": None, "geometry": {"type": "LineString", "coordinates": [[1, 2], [3, 4]]}},
        {"properties": None, "geometry": None},
        {"geometry": {"type": "GeometryCollection", "geometries": []}},
        None,
    ],
)
def test_a_feature_without_properties_is_dropped(read, feature, position):
    document = json.loads(FORMATS["geojson"])
    document["features"].insert(position, feature)
    with pytest.warns(AftershockWarning, match=f"1 row without a magnitude.*event {position + 1}"):
        pd.testing.assert_frame_equal(read(json.dumps(document)), EXPECTED)


def test_a_null_among_records_is_dropped(read):
    with pytest.warns(AftershockWarning, match="1 row without a magnitude"):
        pd.testing.assert_frame_equal(read(FORMATS["json records"][:-1] + ",null]"), EXPECTED)


@pytest.mark.parametrize(
    ("content", "message", "rows"),
    [
        (b"", "the file is empty", 0),
        (workbook(SHEET, SHEET), "2 sheets hold events", 2),
        (quakeml(*QUAKES, ""), "1 row without a magnitude .first at event 3", 2),
    ],
    ids=["empty", "sheets", "bare event"],
)
def test_doubtful_file(read, content, message, rows):
    with pytest.warns(AftershockWarning, match=message):
        assert len(read(content)) == rows


REFUSED = {
    "web page": "<!DOCTYPE html><html><body><h1>503 Unavailable</h1></body></html>",
    "binary data": b"\xd0\xcf\x11\xe0" + bytes(range(256)),
    "no header with a time": "1,2,3\n4,5,6\n",
    "damaged or cut short": FORMATS["gzip"][:-9],
    "one catalog, not 2": zipped({"a.csv": PLAIN, "b.csv": PLAIN}),
    "unusually packed": zipped({"a.csv": PLAIN}, zipfile.ZIP_BZIP2),
    "nested too deeply": gzip.compress(gzip.compress(gzip.compress(FORMATS["zip"]))),
    "not a readable workbook": zipped({"xl/workbook.xml": "?"}),
    "no features": '{"error": 503}',
    "not a readable GeoJSON": FORMATS["geojson"][:-9],
    "not a readable QuakeML": FORMATS["quakeml"][:-9],
    "Could not convert 2,75": FORMATS["quakeml"].replace("2.75", "2,75"),
    "XML entities": FORMATS["quakeml"].replace("?>", '?><!DOCTYPE q [<!ENTITY a "aaa">]>'),
}


@pytest.mark.parametrize("message", REFUSED)
def test_refused_file(read, message):
    with pytest.raises(AftershockError, match=message):
        read(REFUSED[message])


def test_quakeml_without_obspy(read, monkeypatch):
    monkeypatch.setitem(sys.modules, "obspy", None)
    with pytest.raises(AftershockError, match="pip install obspy"):
        read(FORMATS["quakeml"])


def test_sources_that_are_not_files(tmp_path):
    for source, message in [
        (tmp_path / "no", "no: cannot be"),
        (tmp_path, "cannot be"),
        (3, "int"),
    ]:
        with pytest.raises(AftershockError, match=message):
            read_catalog(source)


def test_size_limit(read, monkeypatch):
    assert unpack.MAX_BYTES == 1024**3
    monkeypatch.setattr(unpack, "MAX_BYTES", 10_000)
    large = b"\n" * 10_001
    # The trailer of a gzip file in two parts gives the size of the second only.
    two_parts = gzip.compress(large) + gzip.compress(b"\n")
    for content in (large, two_parts, zipped({"a": large}), zipped({"xl/workbook.xml": large})):
        with pytest.raises(AftershockError, match="1 GiB unpacked"):
            read(content)


def test_row_limit(read, monkeypatch):
    assert table.MAX_ROWS == 10_000_000
    monkeypatch.setattr(table, "MAX_ROWS", 2)
    assert len(read(PLAIN)) == len(read(FORMATS["geojson"])) == 2
    longer = PLAIN + "2002-01-01T00:00:00,1,1,1,1\n"
    records = json.dumps([{"time": "2002-01-01T00:00:00", "mag": 3}] * 3)
    for content in (longer, longer.replace("\n", "\r"), records, workbook(SHEET)):
        with pytest.raises(AftershockError, match="limit of 2 rows"):
            read(content)


@pytest.mark.parametrize(
    ("old", "new", "lack"),
    [("2.75", "NaN", "magnitude"), ("2.75", "felt", "magnitude"), ("-12-31T23:50:00", "", "whole")],
)
def test_stray_event_in_quakeml(read, old, new, lack):
    with pytest.warns(AftershockWarning, match=f"dropped 1 row without a {lack}.*event 3"):
        catalog = read(quakeml(*QUAKES, QUAKES[1].replace(old, new)))
    pd.testing.assert_frame_equal(catalog, EXPECTED)


def test_a_bulletin_loses_no_event_in_silence(read, monkeypatch):
    text = (Path(__file__).parent / "layouts/gcmt.ndk").read_text()
    assert len(read(text.replace("\n", "\r\n") + "\r\n")) == 4
    for damaged in (text[:-200], text.replace("7.943", "seven"), text.replace("03/15", "13/15")):
        with pytest.raises(AftershockError, match="not a readable NDK file"):
            read(damaged)
    monkeypatch.setitem(sys.modules, "obspy", None)
    with pytest.raises(AftershockError, match="NDK needs ObsPy"):
        read(text)


@pytest.mark.parametrize("header", ["days;magnitude", "Time (days);ML", "Day;M"])
def test_days_and_magnitudes_are_a_sequence(read, header):
    sequence = read(f"{header}\n0,5;3,1\n0;6\n2;4\n")
    assert isinstance(sequence, Sequence)
    assert (sequence.days.tolist(), sequence.magnitudes.tolist()) == ([0, 0.5, 2], [6, 3.1, 4])


def test_read_sequence():
    frame = pd.DataFrame({"t": [0, 0.5, 2], "M": [6, 3.1, 4]})
    assert read_sequence(frame, columns={"days": "t"}, min_magnitude=3.5, end=9).end == 9
    assert read_sequence(EXPECTED.assign(days=[0, 321])).days.tolist() == [0, 321]
    with pytest.raises(AftershockError, match="no column of days"):
        read_sequence(EXPECTED)
    with pytest.raises(AftershockError, match=r"name it, as in columns=\{'days': 't'\}"):
        read_sequence(EXPECTED.assign(t=[0, 321]))
    with pytest.raises(AftershockError, match="day 0"):
        read_sequence(frame[1:], columns={"days": "t"})
