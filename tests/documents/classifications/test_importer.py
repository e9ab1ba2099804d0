import io
import json

import pytest
from django.core.management import CommandError, call_command

from documents.classifications.importer import import_classification
from documents.models import Document

pytestmark = pytest.mark.django_db


def test_the_command_imports_a_table_once(tmp_path):
    path = tmp_path / "wares.csv"
    path.write_bytes("코드;이름\n01;음식\n011;과일\n02;음료\n".encode("cp949"))

    def run():
        output = io.StringIO()
        call_command("import_classification", path, "--json", stdout=output, stderr=io.StringIO())
        return json.loads(output.getvalue())["files"][0]

    result = run()
    assert result["outcome"] == "imported" and "CP949" in result["warnings"][0]
    document = Document.objects.get()
    assert (document.name, document.title) == ("wares.csv", "wares")
    assert run()["outcome"] == "unchanged"


def test_xml_is_imported_as_it_is(tmp_path):
    path = tmp_path / "body.txt"
    xml = '<?xml version="1.0" encoding="EUC-KR"?><level_a>인체<level_b>내과</level_b></level_a>'
    path.write_bytes(xml.encode("euc-kr"))
    assert not import_classification(path, collection="medicine").failures
    assert Document.objects.get(collection__name="medicine").title == "인체"


def test_a_file_without_a_hierarchy_fails_until_its_layout_is_named(tmp_path):
    path = tmp_path / "flat.txt"
    path.write_text("Apple\nPear\n")
    errors = io.StringIO()
    with pytest.raises(CommandError):
        call_command("import_classification", path, stdout=io.StringIO(), stderr=errors)
    assert "flat.txt: No hierarchy" in errors.getvalue() and not Document.objects.exists()
    call_command("import_classification", path, layout="indented", stdout=errors, stderr=errors)
    assert Document.objects.get().name == "flat.txt"
