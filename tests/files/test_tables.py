# SPDX-License-Identifier: GPL-3.0-or-later
"""Tables as people save them give the values of a clean one, or a message."""

import numpy as np
import pytest
from gnuradio.alphamu._formats import table, text
from gnuradio.alphamu._formats.row_filter import Condition
from gnuradio.alphamu._formats.table import read_column
from hypothesis import given, settings
from hypothesis import strategies as st

LEVELS = [-50.25 - (7 * row % 23) for row in range(40)]
ROWS = [f"{row},{'Café' if row % 2 else 'Hall'},{level}" for row, level in enumerate(LEVELS)]
BODY = "\n".join(ROWS) + "\n"
CLEAN = "time,place,rssi\n" + BODY
GERMAN = CLEAN.replace(",", ";").replace(".", ",")
SINGLE = "".join(f"{level}\n" for level in LEVELS)


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("tables") / "table.csv"

    def read(content, name=None, *where, **options):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_column(path, name, [Condition.parse(each) for each in where], **options)

    return read


SAME = {
    "clean": CLEAN,
    **{
        name: CLEAN.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")
    },
    "decomposed accents": CLEAN.replace("é", "e\u0301"),
    "windows": CLEAN.replace("\n", "\r\n"),
    "old mac": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.strip(),
    "semicolons": CLEAN.replace(",", ";"),
    "decimal commas": GERMAN,
    "tabs and decimal commas": GERMAN.replace(";", "\t").encode("utf-16"),
    "spaces and decimal commas": GERMAN.replace(";", "  "),
    "quoted decimal commas": "\n".join(f'"{row}"' for row in GERMAN.split()).replace(";", '","'),
    "aligned": CLEAN.replace(",", "   "),
    "padded": CLEAN.replace(",", " , "),
    "trailing separators": CLEAN.replace("\n", ",\n") + ",,,\n",
    "separator line": "sep=;\n" + GERMAN,
    "title": "Walk test; hall, 2024\n\n" + CLEAN,
    "export details": "rssi,dBm\nplace,two\n" + "gain,30\n" * 6 + CLEAN,
    "group names": "when,where,\n" + CLEAN,
    "units row": "time,place,rssi\ns,,dBm\n" + BODY,
    "unit in name": "time,place,RSSI (dBm)\n" + BODY,
    "unit in cells": CLEAN.replace(".25", ".25 dBm"),
    "commented header": "# log\n# time place rssi\n" + BODY.replace(",", " ") + "# end 1 2\n",
    "blank rows": CLEAN.replace("\n", "\n\n \n"),
    "capitals": CLEAN.upper(),
    "typographic minus": CLEAN.replace("-", "\u2212"),
}


@pytest.mark.parametrize("form", SAME)
def test_every_form_gives_the_same_values(read, form):
    assert read(SAME[form], "rssi").values.tolist() == LEVELS
    assert read(SAME[form], "Rssi", "place=café", "time>=10").values.tolist() == LEVELS[11::2]


@pytest.mark.parametrize(
    ("content", "name", "options"),
    [
        (SINGLE, None, {}),
        ("Walk test\n\nlevel\n" + SINGLE, None, {}),
        (SINGLE.replace("\n", " dBm\n"), None, {}),
        (SINGLE.replace("\n", ","), None, {}),
        ("level\n" + SINGLE.replace(".", ","), "level", {}),
        ("level\n" + SINGLE.replace(".", ","), None, {}),
        (SINGLE.replace(".", ","), None, {"decimal": ","}),
        (BODY, "3", {}),
        ("0\n" + SINGLE, None, {}),
        (",0,1\n" + BODY, "3", {}),
        ("time,place,2437\n" + BODY, "2437", {}),
        ("time,place,2437\n" + BODY, "3", {}),
        (
            CLEAN.replace("rssi", "уровень").replace("é", "e").encode("cp1251"),
            "Уровень",
            {"encoding": "cp1251"},
        ),
    ],
    ids=lambda _: "",
)
def test_columns_are_found_without_a_plain_name(read, content, name, options):
    assert read(content, name, **options).values.tolist() == LEVELS


@pytest.mark.parametrize(
    ("content", "decimal", "value"),
    [
        ('n,x\n1,"1,234.5"\n', None, 1234.5),
        ("n;x\n1;1.234,5\n", None, 1234.5),
        ("n;x\n1;1\u00a0234,5\n", None, 1234.5),
        ("n;x\n0,5;1,234\n", None, 1.234),
        ("n;x\n1;1,234\n", ",", 1.234),
        ("n;x\n1;1,234\n", ".", 1234),
        ("n;x\n1;1,5E-3\n", None, 0.0015),
        ("n,x\n1,(2.5)\n", None, -2.5),
    ],
)
def test_number_forms(read, content, decimal, value):
    assert read(content, "x", decimal=decimal).values.tolist() == [value]


def test_skipped_rows_are_gaps_with_their_line_numbers(read):
    rows = list(ROWS)
    rows[0], rows[9], rows[20], rows[30] = "0,a,n/a", "9,a,", "20,a,#DIV/0!", "30,a,-53,25"
    column = read("time,place,rssi\n" + "\n".join(rows) + "\nTotal,,-2450\n", "rssi")
    assert column.skipped == {
        "without a number": [2, 11, 22],
        "with the wrong number of cells": [32],
        "that sum up the others": [42],
    }
    assert column.values.compressed().tolist() == np.delete(LEVELS, [0, 9, 20, 30]).tolist()


def test_a_number_above_a_lone_header_is_not_taken_for_a_sample(read):
    content = "2024\nrssi\n" + "-53\n-54\n" * 4
    with pytest.raises(ValueError, match="'rssi' on line 2 has a number above it"):
        read(content, None)
    assert read(content, "rssi").values.tolist() == [-53, -54] * 4
    assert read(content, "1").values[0] == 2024


def test_an_unlabelled_total_is_skipped(read):
    assert read(f"{SINGLE}{sum(LEVELS)}\n").skipped == {"that sum up the others": [41]}


@pytest.mark.parametrize(
    ("content", "arguments", "message"),
    [
        ("", [], "empty"),
        ("time,rssi\n", ["rssi"], "no rows"),
        (CLEAN, [], "choose one with --column: 'time', 'rssi'"),
        (CLEAN, ["level"], "no column is named 'level'; the header has 'time', 'place', 'rssi'"),
        (CLEAN, ["4"], "numbered 1 to 3"),
        (CLEAN, ["place"], "mostly text"),
        (BODY, ["rssi"], "no header"),
        ("rssi,place,rssi\n" + BODY, ["rssi"], "columns 1 and 3"),
        (CLEAN, ["rssi", "place=roof"], "no row has place=roof; place holds 'Hall', 'Café'"),
        (CLEAN, ["rssi", "place"], "--where takes"),
        (CLEAN, ["rssi", "place>roof"], "compare with a number"),
        (CLEAN.replace("é", "ж").encode("cp1251"), ["rssi", "place=Cafж"], "--encoding"),
        (CLEAN.replace(".", ","), ["rssi"], "3 names but the rows have 4"),
        (SINGLE.replace(".", ","), [], "one number or two columns"),
        ("n;x\n1;1,234\n2;2,345\n", ["x"], "'1,234' on line 2 can be read in two ways"),
        ("n;x\n1;1,5\n2;2.5\n", ["x"], "mixes decimal marks: '1,5' on line 2, '2.5' on line 3"),
        (CLEAN + "40,Ha", ["rssi"], "truncated: it ends inside line 42"),
        (CLEAN + "40,Hall,", ["rssi"], "truncated"),
        (CLEAN + "40,Hall,-", ["rssi"], "truncated"),
        (CLEAN.encode("utf-16")[:-1], ["rssi"], "truncated"),
        (CLEAN.replace("4,Hall", '4,"Hall', 1), ["rssi"], "quote that opens on line 6"),
        (b"PK\x03\x04" + bytes(99), [], "save the table as CSV"),
        (np.linspace(0, 1, 999).tobytes(), [], "not text"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_what_cannot_be_read_is_named(read, content, arguments, message):
    with pytest.raises(ValueError, match=message):
        read(content, *arguments)


def test_size_limits(read, monkeypatch):
    monkeypatch.setattr(table, "MAX_ROWS", 39)
    with pytest.raises(ValueError, match="over 39 rows"):
        read(SINGLE)
    monkeypatch.setattr(text, "MAX_BYTES", 99)
    with pytest.raises(ValueError, match="limit for text"):
        read(SINGLE)


@settings(max_examples=100)
@given(
    st.lists(st.floats(-1e9, 1e9), min_size=1, max_size=20),
    st.sampled_from([(",", "."), (";", "."), (";", ","), ("\t", ","), (" ", "."), ("|", ".")]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    st.sampled_from(["", "Título\n\n"]),
)
def test_written_values_come_back_exactly(read, values, style, encoding, title):
    separator, mark = style
    rows = [
        f"{row + 0.5}{separator}{value!r}".replace(".", mark) for row, value in enumerate(values)
    ]
    content = f"{title}t{separator}µV\n" + "\n".join(rows) + "\n"
    assert read(content.encode(encoding), "µV").values.tolist() == values


@settings(max_examples=300)
@given(st.text('0123456789,;.\t\n\n\n "#-ex²', max_size=60), st.sampled_from([None, "x", "2", "²"]))
def test_any_text_gives_finite_values_or_a_message(read, content, name):
    try:
        column = read(content, name)
    except ValueError as error:
        assert type(error) in (ValueError, text.NotText, text.InDoubt)
        assert "int()" not in str(error)
    else:
        assert np.isfinite(column.values.compressed()).all()


@pytest.mark.parametrize(
    ("content", "lines", "units"),
    [
        ("time,gain\n0,1.5\n2,-inf\n", [2, 3], ["", ""]),
        ("# a, b, c\nTime (s);Gain [dB]\n0;1,5\n\n2;-Infinity\n", [3, 5], ["s", "dB"]),
        ("time gain\nms dB\n0 1.5\n# late\n2 −∞", [3, 5], ["ms", "dB"]),
        (",time,gain\r\n0,0,1.5\r\n1,2,-inf\r\n", [2, 3], ["", ""]),
    ],
)
def test_all_columns_are_read(tmp_path, content, lines, units):
    (tmp_path / "a.csv").write_bytes(content.encode())
    found = table.read_columns(tmp_path / "a.csv", ["time"])
    columns = {name: values.tolist() for name, values in found.columns.items()}
    assert columns == {"time": [0, 2], "gain": [1.5, -np.inf]}
    assert (found.lines.tolist(), list(found.units.values())) == (lines, units)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("time,gain\n0,1\n1,nan\n", "line 3 has 'nan' in column 'gain'"),
        ("time,gain,x\n0,,1\n1,2,3\n", "line 2 has '' in column 'gain'"),
        ("time,gain\n0,1\n1,2\n3\n", "line 4 has 1 cell"),
        ("time,gain,Gain\n0,1,2\n", "columns 2 and 3"),
        ("0.5,1\n1.5,2\n", "no header"),
        ("0,1\n1,2\n", "two columns; name the columns"),
    ],
)
def test_no_row_is_skipped_when_all_columns_are_read(tmp_path, content, message):
    (tmp_path / "a.csv").write_text(content)
    with pytest.raises(ValueError, match=message):
        table.read_columns(tmp_path / "a.csv", ["time"])
