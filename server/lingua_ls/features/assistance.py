"""Hover, completion and signature help."""

from __future__ import annotations

from typing import Any

from lsprotocol import types

from lingua_core.diagnostics.diagnostic import printable
from lingua_core.ide.completion import complete
from lingua_core.ide.hover import hover
from lingua_core.ide.signature_help import signature_help
from lingua_core.ide.snippets import without_placeholders
from lingua_ls.features.typed import OpenFile, feature

_Kind = types.CompletionItemKind
_KINDS = {
    "keyword": _Kind.Keyword,
    "snippet": _Kind.Snippet,
    "record": _Kind.Snippet,
    "attribute": _Kind.Field,
    "error": _Kind.Value,
    "variable": _Kind.Variable,
    "type": _Kind.Class,
    "procedure": _Kind.Function,
    "function": _Kind.Function,
}


# These three read only a position, so a context from a newer protocol cannot get in their way.
@feature(types.TEXT_DOCUMENT_HOVER, types.TextDocumentPositionParams)
def on_hover(file: OpenFile, params: types.TextDocumentPositionParams) -> dict[str, Any] | None:
    found = hover(file.analysis, file.offset(params.position))
    if found is None:
        return None
    if file.client.prefers_markdown("textDocument.hover.contentFormat"):
        contents = {"kind": "markdown", "value": found.as_markdown()}
    else:
        contents = {"kind": "plaintext", "value": found.as_plain_text()}
    return {"contents": contents, "range": file.positions.plain_range(found.start, found.end)}


@feature(types.TEXT_DOCUMENT_COMPLETION, types.TextDocumentPositionParams)
def on_completion(file: OpenFile, params: types.TextDocumentPositionParams) -> dict[str, Any]:
    start, end, proposals, incomplete = complete(file.analysis, file.offset(params.position))
    snippets = file.client.can("textDocument.completion.completionItem.snippetSupport")
    its_range = file.positions.plain_range(start, end)
    items = []
    for rank, (label, kind, detail, snippet, also) in enumerate(proposals):
        if kind == "snippet" and not snippets:
            continue
        text = (snippet if snippets else without_placeholders(snippet)) or label
        item: dict[str, Any] = {"label": label, "kind": _KINDS[kind].value, "sortText": f"{rank:04}"}
        item["textEdit"] = {"range": its_range, "newText": text}
        if detail:
            item["detail"] = detail
        if snippets and "$" in snippet:
            item |= {"insertTextFormat": types.InsertTextFormat.Snippet.value, "filterText": label.split()[0]}
        if also is not None:
            item["additionalTextEdits"] = [{"range": file.positions.plain_range(*also[:2]), "newText": also.text}]
        items.append(item)
    return {"isIncomplete": incomplete, "items": items}


@feature(types.TEXT_DOCUMENT_SIGNATURE_HELP, types.TextDocumentPositionParams)
def on_signature_help(file: OpenFile, params: types.TextDocumentPositionParams) -> types.SignatureHelp | None:
    found = signature_help(file.analysis, file.offset(params.position))
    if found is None:
        return None
    label, width = found.label, file.positions.width
    offsets = file.client.can("textDocument.signatureHelp.signatureInformation.parameterInformation.labelOffsetSupport")
    parameters = [
        types.ParameterInformation((width(label[:start]), width(label[:end])) if offsets else label[start:end])
        for start, end in found.parameters
    ]
    signature = types.SignatureInformation(label, printable(found.comment) or None, parameters)
    return types.SignatureHelp([signature], 0, len(parameters) if found.active is None else found.active)
