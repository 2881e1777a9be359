import random

import pytest

from rlike.runtime.decoding import decode_text

WESTERN = "año;população;größe\n2020;3,5;“INFORMAÇÃO” €\nété;opções;¿sí?\n"
CHINESE = "# 时间序列分析\nx <- ts(1:3)  # 年\n"


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "legacy"]
)
@pytest.mark.parametrize(("text", "legacy"), [(WESTERN, "cp1252"), (CHINESE, "gbk")])
def test_text_survives_every_way_of_saving(text, legacy, encoding, line_end):
    saved = text.replace("\n", line_end).encode(legacy if encoding == "legacy" else encoding)
    assert decode_text(saved) == text


@pytest.mark.parametrize("word", ["população", "INFORMAÇÃO", "größe", "créée", "¿Él?"])
def test_adjacent_accents_are_not_taken_for_chinese(word):
    assert decode_text(word.encode("cp1252")) == word


def test_a_named_encoding_is_used():
    assert decode_text("ряд".encode("cp1251"), "windows-1251") == "ряд"
    with pytest.raises(ValueError, match="not known"):
        decode_text(b"x", "klingon")


@pytest.mark.parametrize(
    "data", [random.Random(1).randbytes(3000), bytes(100), b"PK\x03\x04abc", b"%PDF-1.4\n"]
)
def test_binary_data_is_refused(data):
    with pytest.raises(ValueError, match="text"):
        decode_text(data)
