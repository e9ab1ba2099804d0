import zipfile

import pytest

from core.errors import InputError
from core.files.archives import Allowance, members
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


@pytest.mark.parametrize(
    ("codec", "names"),
    [
        ("cp932", ["資料/表.xml", "資料/ソフト一覧.xml"]),
        ("cp932", ["議事録.xml"]),
        ("gbk", ["档案/报告.xml", "档案/甲.xml", "档案/目录.xml"]),
        ("gbk", ["北京.xml"]),
        ("big5", ["檔案/會議紀錄.xml"]),
        ("cp949", ["자료/똠방각하.xml", "漢字 목록.xml"]),
        ("cp437", ["Größe.xml", "Ägypten/Müller.xml", "año.xml"]),
        ("utf-8", ["資料/été.xml"]),
    ],
)
def test_names_in_a_zip_without_the_utf8_flag(tmp_path, codec, names):
    path, raw = tmp_path / "files.zip", [name.encode(codec) for name in names]
    stand_ins = [str(number) * len(name) for number, name in enumerate(raw)]
    with zipfile.ZipFile(path, "w") as archive:
        for name in stand_ins:
            archive.writestr(name, "<a/>")
    for stand_in, name in zip(stand_ins, raw, strict=True):
        path.write_bytes(path.read_bytes().replace(stand_in.encode(), name))
    assert [member.name for member in members(path, Allowance(1))] == names
