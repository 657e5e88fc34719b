"""Hover, completion and signature help."""

from lsprotocol import types

from lingua_core import ide
from lingua_core.diagnostics.diagnostic import printable
from lingua_ls.features.open_file import OpenFile, about_file
from lingua_ls.features.proving import verdicts_at
from lingua_ls.pages import hover_links
from lingua_ls.server import server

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


@server.feature(types.TEXT_DOCUMENT_HOVER)
@about_file
def on_hover(file: OpenFile, params: types.HoverParams) -> types.Hover | None:
    offset = file.offset(params.position)
    found = ide.hover(file.analysis, offset)
    if found is None:
        return None
    found = found.with_verdicts(verdicts_at(file, offset, (found.start, found.end)))
    if file.ls.client.prefers_markdown("text_document.hover.content_format"):
        contents = types.MarkupContent(types.MarkupKind.Markdown, found.as_markdown(hover_links(found, file.ls.client)))
    else:
        contents = types.MarkupContent(types.MarkupKind.PlainText, found.as_plain_text())
    return types.Hover(contents, file.range(found.start, found.end))


@server.feature(types.TEXT_DOCUMENT_COMPLETION, types.CompletionOptions(trigger_characters=[".", "(", "'"]))
@about_file
def on_completion(file: OpenFile, params: types.CompletionParams) -> types.CompletionList:
    found = ide.complete(file.analysis, file.offset(params.position))
    items = []
    abilities = file.can("text_document.completion.completion_item") or types.ClientCompletionItemOptions()
    markdown = file.ls.client.prefers_markdown("text_document.completion.completion_item.documentation_format")
    insert = file.range(found.start, found.end)
    replace = file.range(found.start, found.word_end)
    for rank, proposal in enumerate(found.proposals):
        item = types.CompletionItem(proposal.label, kind=_KINDS[proposal.kind], sort_text=f"{rank:04}")
        item.detail = proposal.detail or None
        text = proposal.snippet or proposal.label
        if abilities.snippet_support:
            if "$" in proposal.snippet:
                item.insert_text_format = types.InsertTextFormat.Snippet
                item.filter_text = proposal.filter_text
        elif proposal.kind == "snippet":
            continue
        elif proposal.snippet:
            text = proposal.label if item.kind == _Kind.Function else ide.without_placeholders(text)
        both = abilities.insert_replace_support
        item.text_edit = types.InsertReplaceEdit(text, insert, replace) if both else types.TextEdit(insert, text)
        if proposal.also is not None:
            item.additional_text_edits = file.text_edits([proposal.also])
        if proposal.preselect and abilities.preselect_support:
            item.preselect = True
        if note := proposal.documentation:
            rich = types.MarkupContent(types.MarkupKind.Markdown, ide.markup.prose(note)) if markdown else None
            item.documentation = rich or ide.markup.plain(note)
        items.append(item)
    return types.CompletionList(found.incomplete, items)


@server.feature(types.TEXT_DOCUMENT_SIGNATURE_HELP, types.SignatureHelpOptions(["(", ","], retrigger_characters=[" "]))
@about_file
def on_signature_help(file: OpenFile, params: types.SignatureHelpParams) -> types.SignatureHelp | None:
    found = ide.signature_help(file.analysis, file.offset(params.position))
    if found is None:
        return None
    label = found.label
    width = file.positions.width
    offsets = file.can("text_document.signature_help.signature_information.parameter_information.label_offset_support")
    parameters = [
        types.ParameterInformation((width(label[:start]), width(label[:end])) if offsets else label[start:end])
        for start, end in found.parameters
    ]
    signature = types.SignatureInformation(label, printable(found.comment) or None, parameters)
    return types.SignatureHelp([signature], 0, found.active)
