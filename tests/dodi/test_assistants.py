"""`dodi mcp`, with the protocol's own client. The documents are made up."""

import asyncio
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.core.management import CommandError, call_command
from mcp import Client, StdioServerParameters

from dodi.assistants.tools import Tools
from tests.dodi.machines import ROOT
from tests.support import concept, store

AID = """<ead><archdesc level="collection"><did><unittitle>Mill records</unittitle>
<origination><persname>Quill, Ada</persname></origination></did><dsc>
<c level="file" id="f1"><did><unittitle>Wage books</unittitle></did></c>
<c level="file" audience="internal"><did><unittitle>Wage of a pangolin</unittitle></did></c>
</dsc></archdesc></ead>"""


def test_each_tool_through_the_real_client(machine):
    store(AID, "mill.xml")
    store("<a>pangolin wage</a>", collection="closed", private=True)
    concept("wages", "pay", broader=concept("income"))

    async def converse():
        arguments = ["-m", "dodi", "mcp", "--url", "https://example.org/"]
        server = StdioServerParameters(
            command=sys.executable, args=arguments, env=machine.env, cwd=ROOT
        )
        async with Client(server) as client:
            tools = (await client.list_tools()).tools
            assert [tool.name for tool in tools] == list(Tools.NAMES)
            assert all(tool.annotations.read_only_hint and tool.description for tool in tools)

            async def call(name, **given):
                answer = await client.call_tool(name, given)
                assert not answer.is_error and "pangolin" not in answer.content[0].text
                return answer.structured_content

            found = await call("search", query="pay", levels="file", filters=["creator:Quill, Ada"])
            [hit] = found["results"]
            assert hit["permalink"].startswith("https://example.org/") and "f1" in hit["permalink"]
            part = await call("read", document=hit["document"], element=hit["element"])
            assert (part["text"].strip(), part["permalink"]) == ("Wage books", hit["permalink"])
            assert "Mill" in (await call("read", document="mill.xml", format="xml"))["text"]
            assert (await call("outline", document="mill.xml"))["count"] == 2
            assert (await call("xpath", expression="count(//c)"))["total"] == 1
            assert (await call("concept", term="pay"))["results"][0]["broader"] == ["income"]
            refusal = await client.call_tool("read", {"document": "made-up.xml"})
            assert refusal.is_error and "no document" in refusal.content[0].text

    # In a thread of its own, since a browser test may have left a loop running in this one.
    with ThreadPoolExecutor(1) as thread:
        thread.submit(asyncio.run, converse()).result()


def test_a_named_user_sees_what_they_may(admin_user):
    store(AID)
    assert Tools(admin_user.username, "").search("pangolin")["count"] == 1
    assert Tools(None, "").search("pangolin")["count"] == 0
    with pytest.raises(CommandError, match="no active user"):
        call_command("mcp", user="nobody")


def test_a_long_text_is_read_in_pages(db, small_partitions, monkeypatch):
    monkeypatch.setattr("dodi.assistants.tools.CHARACTERS", 70)
    lines = [f"줄 {number} of the text" for number in range(40)]
    store("<a>" + "".join(f"<p>{line}</p>" for line in lines) + "</a>")
    text, offset = "", 0
    while offset is not None:
        page = Tools(None, "").read("made-up.xml", offset=offset)
        text, offset = text + page["text"], page["next_offset"]
    assert text.splitlines() == lines


def test_without_the_extra_a_message_says_how_to_install_it(monkeypatch):
    monkeypatch.setattr("core.processes.extras.find_spec", lambda name: None)
    with pytest.raises(CommandError, match=r'pip install "\.\[mcp\]"'):
        call_command("mcp")
