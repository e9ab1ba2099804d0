from core import limits
from documents.importer import ImportOptions, import_paths


def test_a_file_is_refused_at_its_first_element_past_the_deepest_level(db, tmp_path):
    for depth in (limits.NESTING, limits.NESTING + 1):
        (tmp_path / f"{depth}.xml").write_text("<a>\n" * depth + "</a>" * depth)
    report = import_paths([tmp_path], ImportOptions())
    [refused] = report.failures
    assert (refused.name, refused.line) == (f"{depth}.xml", depth) and len(report.files) == 2
