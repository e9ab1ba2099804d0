"""The OpenAPI schema is valid, and no request drawn from it breaks the server."""

import json

import pytest
from django.core.management import call_command
from openapi_spec_validator import OpenAPIV30SpecValidator

from documents.editing import edit_document
from documents.models import Document
from dodi.sample import load_sample
from tests.support import store
from thesaurus.models import Concept, Term, Thesaurus


def test_the_schema_validates_without_warnings(tmp_path):
    path = tmp_path / "schema.json"
    call_command("spectacular", validate=True, fail_on_warn=True, format="openapi-json", file=path)
    assert "/api/v1/documents/{id}/edits/" in json.loads(path.read_text())["paths"]


def test_the_served_schema_passes_an_independent_validator(client):
    schema = client.get("/api/v1/schema/?format=json").json()
    assert [error.message for error in OpenAPIV30SpecValidator(schema).iter_errors()] == []
    assert client.get("/api/v1/schema/").text.startswith("openapi: 3.0")


def real_keys():
    """Without them, nearly every request would end at a 404."""
    models = {"documents": Document, "thesauri": Thesaurus, "concepts": Concept, "terms": Term}
    return "".join(
        f'[[operations]]\ninclude-path-regex = "^/api/v1/{route}/."\nexclude-method = "DELETE"\n'
        f'parameters = {{ "path.id" = {model.objects.earliest("pk").pk} }}\n'
        for route, model in models.items()
    )


@pytest.mark.slow
@pytest.mark.parametrize("is_admin", [False, True], ids=["anonymous", "admin"])
def test_schemathesis_finds_no_server_error(machine, admin_token, is_admin):
    load_sample()
    store("<a><b>hidden</b></a>", collection="closed", private=True)
    edit_document(Document.objects.earliest("pk"), "append", 1, "<p>oak</p>")
    (machine.folder / "fuzz.toml").write_text(real_keys())
    server = machine.serve()
    options = ["--checks=not_a_server_error", "--phases=coverage,fuzzing", "--max-examples=15"]
    options += ["--seed=1", "--generation-database=none", "--suppress-health-check=all"]
    options += ["--max-redirects=0", "--request-timeout=60"]
    options.append("--generation-with-security-parameters=false")
    if is_admin:
        options.append(f"--header=Authorization: Token {admin_token}")
    schema = f"{server.url}/api/v1/schema/?format=json"
    arguments = ["--config-file", machine.folder / "fuzz.toml", "run", schema, *options]
    machine.run(*arguments, module="schemathesis.cli", cwd=machine.folder, NO_PROXY="127.0.0.1")
    log = machine.log.read_text()
    assert log.count(" 200 ") > 300 and " 429 " not in log
    assert "Traceback" not in log


@pytest.mark.parametrize(
    "body",
    [
        "[" * 100_000,
        "[]",
        "null",
        '{"q": "\\ud800", "name": "\\ud800"}',
        '{"limit": 1e999}',
        "\xff",
    ],
    ids=["deep", "list", "null", "surrogate", "infinite", "not UTF-8"],
)
def test_json_that_no_schema_describes_is_refused(admin_client, body):
    edits = f"documents/{store('<a/>').pk}/edits/"
    for route in ("documents/", "similar/", "thesauri/", "concepts/", "terms/", edits):
        response = admin_client.post(f"/api/v1/{route}", body.encode("latin-1"), "application/json")
        assert response.status_code in (400, 415) and response.json()["detail"], route


def test_nul_and_huge_numbers_in_an_address_or_a_token_are_no_server_error(admin_client):
    store("<a/>")
    admin_client.raise_request_exception = False
    paths = [
        f"/admin/{model}/{key}"
        for model in ("documents/upload", "documents/document", "auth/user", "thesaurus/concept")
        for key in ("%00/change/", f"{10**30}/change/", "?q=%00", "?id=%00")
    ]
    paths += ["/admin/documents/document/?name=%00", "/documents/?collection=%00&q=%00"]
    assert [path for path in paths if admin_client.get(path).status_code >= 500] == []
    response = admin_client.get("/api/v1/documents/", HTTP_AUTHORIZATION="Token a\0b")
    assert response.status_code in (400, 401)
