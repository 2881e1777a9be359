"""One table, one list of numbers and one script, in the ways that people save them."""

from pathlib import Path

import pytest

from rlike.values import RError, as_floats, as_strings, field, identical

TABLE = "year,región,rate\n2019,León,3.5\n2020,São Paulo,-0.25\n2021,north,4\n"
SEMICOLONS = TABLE.replace(",", ";").replace(".", ",")
NUMBERS = [112.5, -118.25, 132]


def save(text, encoding="utf-8", line_end="\n", name="saved.txt"):
    Path(name).write_bytes(text.replace("\n", line_end).encode(encoding))


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_encodings_and_line_ends_change_nothing(r, encoding, line_end):
    save(TABLE, name="clean.csv")
    save(TABLE, encoding, line_end)
    assert identical(r('read.csv("saved.txt")'), r('read.csv("clean.csv")'))
    save("112.5 -118.25\n132\n", encoding, line_end)
    assert as_floats(r('scan("saved.txt")')).tolist() == NUMBERS
    save('# año\nword <- "média"\n', encoding, line_end)
    assert r('source("saved.txt"); word') == "média"


@pytest.mark.parametrize(
    ("text", "reader", "said"),
    [
        (SEMICOLONS, "read.csv", 'sep = ";", dec = ","'),
        ("sep=;\n" + SEMICOLONS, "read.csv", "skip = 1"),
        (TABLE.replace(",", "\t"), "read.csv", r'sep = "\t"'),
        (TABLE.replace(",", "\t"), "read.table", r'sep = "\t", header = TRUE'),
        (TABLE, "read.table", 'sep = ",", header = TRUE'),
        (TABLE, "read.csv2", 'sep = ",", dec = "."'),
        ("Rates by region\nSource: survey\n\n" + TABLE, "read.csv", "skip = 3"),
        ("Rates by region\n" + SEMICOLONS, "read.csv", 'sep = ";", dec = ",", skip = 1'),
    ],
)
def test_a_table_is_read_as_it_was_meant(r, capsys, text, reader, said):
    save(TABLE, name="clean.csv")
    save(text)
    assert identical(r(f'{reader}("saved.txt")'), r('read.csv("clean.csv")'))
    assert said in capsys.readouterr().err


@pytest.mark.parametrize(
    "text",
    [
        "112.5, -118.25,\n132\n",
        "112,5;-118,25;132\n",
        "112,5\n-118,25\n132\n",
        "Monthly sales, 1990\nunits\n112.5 -118.25 132\n",
    ],
)
def test_numbers_are_scanned_as_they_were_meant(r, capsys, text):
    save(text)
    assert as_floats(r('scan("saved.txt")')).tolist() == NUMBERS
    assert "reading 'saved.txt' with" in capsys.readouterr().err


@pytest.mark.parametrize("text", ["1990,5\n1991,7\n", "1,234 2,500\n", "n/a\n1\n2\n"])
def test_scan_does_not_guess_at_ambiguous_numbers(r, text):
    save(text)
    with pytest.raises(RError, match="expected 'a real'") as caught:
        r('scan("saved.txt")')
    assert caught.value.hint


@pytest.mark.parametrize(
    ("text", "column", "cure"),
    [
        ('t,x\n1,"1,234"\n2,"2,500"\n', ["1,234", "2,500"], "group thousands"),
        ("Title,x\nt,sales\n1,5\n2,6\n", ["sales", "5", "6"], "skip = 1"),
        ("t,x\n1,5\n2,n/a\n3,7\n", ["5", "n/a", "7"], 'na.strings = "n/a"'),
        ("t,x\na,5\nTotal,5\n", ["5", "5"], "nrows = 1"),
        ("t;x\n1,5;1.200\n2,5;980\n", ["1.200", "980"], "group thousands"),
    ],
)
def test_a_doubtful_column_stays_as_it_is_and_the_cure_is_named(r, capsys, text, column, cure):
    save(text)
    assert as_strings(field(r('read.csv("saved.txt")'), "x")) == column
    assert cure in capsys.readouterr().err


@pytest.mark.parametrize(
    ("text", "code"),
    [
        (TABLE, 'read.csv("saved.txt")'),
        ("month\nJan 2020\nFeb 2020\n", 'read.csv("saved.txt")'),
        ('"x"\n"1" 3.5\n"2" 4\n', 'read.table("saved.txt")'),
        ("id,tags\n1,a;b\n2,c;d\n", 'read.csv("saved.txt")'),
    ],
)
def test_a_sound_file_draws_no_note(r, capsys, text, code):
    save(text)
    r(code)
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize("text", ["1 2 3\n4 5 6\n7\n", "New York 5\nBoston 3\nLima 4\n"])
def test_uneven_rows_are_not_taken_for_titles(r, text):
    save(text)
    with pytest.raises(RError, match="did not have 3 elements"):
        r('read.table("saved.txt")')


def test_a_named_separator_and_strict_mode_leave_rs_reading(r):
    save(TABLE.replace(",", "\t"))
    assert r('ncol(read.csv("saved.txt", sep = ","))') == 1
    r.interpreter.desktop.strict = True
    assert r('ncol(read.csv("saved.txt"))') == 1


@pytest.mark.parametrize("reader", ["read.csv", "scan", "readLines", "source"])
def test_a_binary_file_is_refused(r, reader):
    Path("data.bin").write_bytes(bytes(range(256)) * 4)
    with pytest.raises(RError, match="binary file"):
        r(f'{reader}("data.bin")')
