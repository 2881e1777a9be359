import zipfile
from pathlib import Path

import pytest

from rlike.values import RError, as_strings

MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
ROWS = [["Monthly sales"], ["month", "unit price", None], [44197, 2.5, "a"], [44228, None, " b "]]


def cell(place, content):
    if isinstance(content, str):
        return f'<c r="{place}" t="inlineStr"><is><t xml:space="preserve">{content}</t></is></c>'
    date_style = int(place.startswith("A"))
    return "" if content is None else f'<c r="{place}" s="{date_style}"><v>{content}</v></c>'


@pytest.fixture(autouse=True)
def workbook(r):
    rows = "".join(
        f'<row r="{i}">' + "".join(cell(f"{j}{i}", x) for j, x in zip("ABC", row)) + "</row>"
        for i, row in enumerate(ROWS, 1)
    )

    def relation(kind, target):
        return (
            '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">'
            f'<Relationship Id="r1" Type="{RELATIONS}/{kind}" Target="{target}"/></Relationships>'
        )

    parts = {
        "_rels/.rels": relation("officeDocument", "xl/workbook.xml"),
        "xl/_rels/workbook.xml.rels": relation("worksheet", "worksheets/sheet1.xml"),
        "xl/workbook.xml": f'<workbook {MAIN} xmlns:r="{RELATIONS}"><sheets>'
        '<sheet name="Sales" sheetId="1" r:id="r1"/></sheets></workbook>',
        "xl/styles.xml": f'<styleSheet {MAIN}><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/>'
        "</cellXfs></styleSheet>",
        "xl/worksheets/sheet1.xml": f"<worksheet {MAIN}><sheetData>{rows}</sheetData></worksheet>",
    }
    with zipfile.ZipFile("sales.xlsx", "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)


def test_a_sheet_prints_as_in_r(r, capsys):
    r('print(readxl::read_excel("C:/course/Sales.xlsx", skip = 1))')
    assert capsys.readouterr().out.splitlines() == [
        "# A tibble: 2 × 3",
        "  month               `unit price` ...3 ",
        "  <dttm>                     <dbl> <chr>",
        "1 2021-01-01 00:00:00          2.5 a    ",
        "2 2021-02-01 00:00:00         NA   b    ",
    ]


def test_a_range_and_given_names(r):
    assert r('readxl::read_excel("sales.xlsx", range = "Sales!B3:B3", col_names = "p")$p') == 2.5


def test_xlsx_and_openxlsx_give_plain_frames(r):
    r('x <- xlsx::read.xlsx("sales.xlsx", 1, startRow = 2)')
    assert as_strings(r("c(names(x)[2], format(x$month[1]))")) == ["unit.price", "2021-01-01"]
    assert r('openxlsx::read.xlsx("sales.xlsx", startRow = 2)$month[1]') == 44197


def test_the_wrong_reader_or_sheet_is_named(r):
    Path("text.xlsx").write_text("a,b\n")
    with pytest.raises(RError, match="no workbook"):
        r('readxl::read_excel("text.xlsx")')
    with pytest.raises(RError, match="an Excel workbook"):
        r('read.csv("sales.xlsx")')
    with pytest.raises(RError, match="Sheet 'Costs' not found"):
        r('readxl::read_excel("sales.xlsx", "Costs")')
