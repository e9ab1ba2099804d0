"""The registry of export formats. The route, the command and the API's schema all read it."""

from documents.export.formats import html, paper_form, text, xml

FORMATS = {
    "xml": xml.FORMAT,
    "dodi": paper_form.FORMAT,
    "html": html.FORMAT,
    "text": text.FORMAT,
}
