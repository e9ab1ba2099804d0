import lzma
from pathlib import Path

import pytest
from pyoxigraph import RdfFormat

from core.errors import InputError
from tests.thesaurus.formats.helpers import content, exported, statements
from thesaurus.exchange.importer import import_thesaurus
from thesaurus.models import Term

pytestmark = pytest.mark.django_db
WORDNET = Path("/usr/share/wordnet")


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.slow)


@pytest.mark.parametrize(
    ("name", "concepts"),
    [
        ("skos-xl/coar-access-rights.ttl", 11),
        ("skos-korean/cgi-simple-lithology.ttl", 265),
        slow("skos-korean/cgi-commodity-code.ttl", 308),
        slow("skos-xl/coar-resource-types-v1.1.rdf.xz", 58),
        slow("skos/agift.ttl", 583),
        slow("skos/physh.ttl.xz", 3847),
        slow("skos/physh_skos_compat.ttl.xz", 3925),
        slow("skos/silknow.ttl.xz", 666),
        slow("skos/stw.ttl.xz", 6244),
        slow("skos/uat.rdf.xz", 2372),
        slow("skos/unesco-thesaurus.ttl.xz", 4414),
    ],
)
def test_skos_loses_no_statement(shared_data, load, name, concepts):
    path = shared_data / "thesauri" / name
    data = lzma.decompress(path.read_bytes()) if name.endswith(".xz") else path.read_bytes()
    original = statements(data, RdfFormat.RDF_XML if ".rdf" in name else RdfFormat.TURTLE)
    first = import_thesaurus(path)
    second = load(exported(first.thesaurus, "rdfxml"))
    assert first.concepts == second.concepts == concepts
    assert original - statements(exported(second.thesaurus, "turtle"), RdfFormat.TURTLE) == set()
    assert not any(vars(load(exported(first.thesaurus, "csv"), first.name).changes).values())


@pytest.mark.parametrize(
    ("name", "concepts", "terms"),
    [
        ("mesh/desc-samples.xml", 43, 308),
        ("mesh/xml2006sample.xml", 1, 6),
        ("csv/nasa-thesaurus-few-rows.csv", 11, 12),
        ("csv/silknow-en.csv", 666, 1526),
        ("solr/7digital-synonyms.txt", 48, 113),
        slow("csv/uat.csv", 2275, 2275),
        # One of its 3,930 synonyms is given twice.
        slow("plos/plosthes.2016-4.extract.xml.xz", 10686, 10686 + 3929),
    ],
)
def test_counts_and_the_csv_export(shared_data, load, name, concepts, terms):
    report = import_thesaurus(shared_data / "thesauri" / name)
    assert (report.concepts, report.terms, Term.objects.count()) == (concepts, terms, terms)
    assert content(load(exported(report.thesaurus, "csv")).thesaurus) == content(report.thesaurus)


@pytest.mark.parametrize(
    "name",
    [
        "7digital-synonyms.txt",
        "7digital-gb-us-synonyms.txt",
        slow("ads_text_multi.synonyms.txt"),
        slow("ads_text_simple.synonyms.txt"),
    ],
)
def test_the_solr_export_is_the_same_thesaurus(shared_data, load, name):
    thesaurus = import_thesaurus(shared_data / "thesauri/solr" / name).thesaurus
    assert content(load(exported(thesaurus, "solr")).thesaurus) == content(thesaurus)


@pytest.mark.slow
def test_the_malformed_plos_edition(shared_data):
    path = shared_data / "thesauri/plos/plosthes.2017-1.extract.xml.xz"
    with pytest.raises(InputError, match=r"line 1617.*U\+001C"):
        import_thesaurus(path)
    import_thesaurus(path.with_name("plosthes.2016-4.extract.xml.xz"), name="plos")
    report = import_thesaurus(path, name="plos", repair=True)
    assert report.concepts == report.thesaurus.concepts.count() == 10710
    assert report.changes.added - report.changes.removed == 10710 - 10686


@pytest.mark.slow
@pytest.mark.skipif(not WORDNET.is_dir(), reason="wordnet-base is not installed")
def test_wordnet():
    report = import_thesaurus(WORDNET)
    assert (report.concepts, report.terms) == (117659, 206978)
    assert Term.objects.filter(text="cad", concept__terms__text="dog").exists()


@pytest.mark.parametrize(
    ("name", "format", "concepts"),
    [
        ("marc-lcgft.xml", "marc", 4),
        ("marc-nalt.xml", "marc", 3),
        ("skos-play-example.xlsx", "table", 8),
        ("astronomy.tbx", "tbx", 45),
        slow("jurivoc-excerpt.dmp", "tagged", 301),
        slow("uo.obo", "obo", 378),
    ],
)
def test_other_formats_come_back_from_each_export(shared_data, load, name, format, concepts):
    report = import_thesaurus(shared_data / "thesauri" / "other" / name)
    assert (report.format, report.concepts) == (format, concepts)
    # Only tables and tagged text hold one-way terms.
    for export, width in {"turtle": 3, "zthes": 3, "xlsx": 5, "tagged": 5}.items():
        again = load(exported(report.thesaurus, export), export).thesaurus
        one, other = (
            {
                uri: ({term[:width] for term in terms}, *rest)
                for uri, (terms, *rest) in content(it).items()
            }
            for it in (report.thesaurus, again)
        )
        assert one == other, export
