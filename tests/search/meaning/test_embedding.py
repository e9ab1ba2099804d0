"""`dodi embed`, and what keeps its vectors current."""

import pytest
from django.core.management import CommandError

from core.errors import InputError
from documents.importer.removal import discard_document
from search.meaning import embedder
from search.meaning.keeper import catch_up
from search.models import Embedding
from tests.conftest import skip_unless_ci
from tests.search.meaning.conftest import embed
from tests.support import find, found_in, paragraphs, store

LONG = "<r>" + "".join(f"<p>Entry number {at} of the log.</p>" for at in range(60)) + "</r>"


def test_it_goes_on_where_it_stopped(model, small_partitions, capsys):
    store(LONG)
    embedder.choose_model("made-up", None)

    def stop(done, _total):
        if done:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        embedder.embed_pending(stop)
    assert 0 < len(model.read) < 60
    assert find("log", rank="meaning")["embedded"] is False
    embed()
    assert sorted(model.read) == sorted(
        ["log", *(f"Entry number {n} of the log." for n in range(60))]
    )
    assert "partitions" in capsys.readouterr().err
    assert find("log", rank="meaning")["embedded"] is True


def test_changed_text_is_found_by_words_until_it_is_caught_up(model, small_partitions):
    store(LONG)
    embed()
    seen, rows = catch_up(None), Embedding.objects.count()
    store(LONG.replace("Entry number 7 of the log.", "Her nausea has now passed."))
    assert find("nausea", rank="meaning")["count"] == 1
    assert find("seasickness", rank="meaning")["count"] == 0
    model.read.clear()
    catch_up(seen)
    assert model.read == ["Her nausea has now passed."]
    assert find("seasickness", rank="meaning")["count"] == 1
    assert Embedding.objects.count() == rows


def test_a_purge_and_the_option_remove_vectors(model):
    first, second = paragraphs("Her nausea passed.", "The lighthouse stands.")
    embed()
    discard_document(first, purge=True)
    assert {row.document for row in Embedding.objects.all()} == {second}
    embed("--remove")
    assert not Embedding.objects.exists()
    with pytest.raises(InputError, match="dodi embed"):
        find("beacon", rank="meaning")


def test_collections_join_one_by_one_and_share_a_model(model):
    for name in "ab":
        store("<p>Her nausea passed.</p>", collection=name)
    embed("--collection", "a")
    assert find("seasickness", rank="meaning")["count"] == 1
    with pytest.raises(CommandError, match="one model"):
        embed("--collection", "b", "--model", "other")
    embed("--collection", "b")
    assert find("seasickness", rank="meaning")["count"] == 2
    model.read.clear()
    embed("--model", "other")
    assert model.read == ["Her nausea passed."]


def test_without_the_extra_it_says_what_to_install_and_is_not_offered(model, client, monkeypatch):
    paragraphs("Her nausea passed.")
    assert 'name="rank"' not in client.get("/search/").text
    embed()
    assert 'name="rank"' in client.get("/search/").text
    monkeypatch.setattr("core.processes.extras.find_spec", lambda _name: None)
    assert 'name="rank"' not in client.get("/search/").text
    answer = client.get("/api/v1/search/", {"q": "nausea", "rank": "meaning"})
    assert (answer.status_code, "pip install" in answer.text) == (400, True)


def test_a_folder_that_holds_no_model_is_refused(db, tmp_path):
    with pytest.raises(CommandError, match=r"needs tokenizer\.json"):
        embed("--model", str(tmp_path))
    for name in ("tokenizer.json", "model.onnx"):
        (tmp_path / name).write_text("{}")
    with pytest.raises(CommandError, match="cannot be used"):
        embed("--model", str(tmp_path))


def test_the_real_model_finds_what_shares_no_word(db):
    paragraphs(
        "The committee approved next year's budget.",
        "Ginger tea eased her nausea on the ferry.",
        "The keeper lit the lamp at dusk to warn ships off the rocks. " * 40,
    )
    try:
        embed()
    except CommandError as error:
        if "could not be downloaded" not in str(error):
            raise
        skip_unless_ci("the sentence model cannot be downloaded")
    assert found_in("remedy for seasickness", rank="meaning") == [1]
    assert found_in("lighthouse", rank="meaning")[0] == 2
    assert found_in("Who decides how much money is spent?", rank="meaning", match="any")[0] == 0
