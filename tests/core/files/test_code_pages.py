import pytest

from core.errors import InputError
from core.files.text import read_text


@pytest.mark.parametrize(
    ("table", "codec"),
    [
        ("术语,同义词\n电脑,计算机\n", "GB18030"),
        ("term,use\n北京,首都\n大米,白饭\n", "GB18030"),
        ("용어,동의어\n감기,고뿔\n", "CP949"),
        ("用語,同義語\nパソコン,計算機\n", "CP932"),
    ],
)
def test_a_table_is_read_in_its_own_code_page(saved, table, codec):
    text, [warning] = read_text(saved(table.encode(codec), "terms.csv"))
    assert text == table and codec in warning


def test_thai_is_not_taken_for_chinese(saved):
    with pytest.raises(InputError, match="cannot be told"):
        read_text(saved("คำศัพท์,ความหมาย\nโรงเรียน,สถานศึกษา\n".encode("cp874"), "terms.csv"))
