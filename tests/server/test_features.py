"""Each feature once, through pytest-lsp, which also holds the answers against the client's capabilities."""

import asyncio

import pytest
import pytest_lsp
from lsprotocol import types as lsp
from pytest_lsp import ClientServerConfig, LanguageClient, client_capabilities

from support.wire import SERVER

URI = "untitled:Untitled-1"
DOCUMENT = lsp.TextDocumentIdentifier(URI)
TEXT = """\
begin-program
  set account as record-type balance as number ee tes;
  fun half (n as number) n / 2 endfun;
  let mine be account tel;
  let total be number tel;
  mine := record balance <= 10 ee;
  total := mine.(balance);
  total:=half(totl)
end-program
"""
WHOLE = lsp.Range(lsp.Position(0, 0), lsp.Position(9, 0))
PROFILES = [
    "visual-studio-code",
    "emacs@v29.1",
    *(f"neovim@v0.{v}" for v in ("6.1", "7.0", "8.0", "9.1", "10.0", "11.0")),
]
pytestmark = pytest.mark.filterwarnings("error::pytest_lsp.LspSpecificationWarning")


@pytest_lsp.fixture(config=ClientServerConfig(server_command=SERVER))
async def unstarted(lsp_client: LanguageClient):
    for method in (lsp.CLIENT_REGISTER_CAPABILITY, lsp.WORKSPACE_INLAY_HINT_REFRESH):
        lsp_client.feature(method)(lambda *_: None)
    yield
    await lsp_client.shutdown_session()


async def start(client, profile="visual-studio-code", **params):
    result = await client.initialize_session(lsp.InitializeParams(client_capabilities(profile), **params))
    client.text_document_did_open(lsp.DidOpenTextDocumentParams(lsp.TextDocumentItem(URI, "lingua", 1, TEXT)))
    return result.capabilities


@pytest.fixture
async def client(unstarted):
    await start(unstarted)
    return unstarted


def at(kind, line, character, **more):
    return kind(text_document=DOCUMENT, position=lsp.Position(line, character), **more)


def starts(places):
    return [(place.range.start.line, place.range.start.character) for place in places]


@pytest.mark.parametrize("profile", PROFILES)
async def test_each_client_gets_diagnostics_one_way_and_hover_and_completion(unstarted, profile):
    offered = await start(unstarted, profile)
    hover = await unstarted.text_document_hover_async(at(lsp.HoverParams, 6, 3))
    completions = await unstarted.text_document_completion_async(at(lsp.CompletionParams, 6, 11))
    if offered.diagnostic_provider:
        found = (await unstarted.text_document_diagnostic_async(lsp.DocumentDiagnosticParams(DOCUMENT))).items
        assert URI not in unstarted.diagnostics
    else:
        while URI not in unstarted.diagnostics:
            await asyncio.sleep(0.01)
        found = unstarted.diagnostics[URI]
    assert [(each.code, *starts([each])) for each in found] == [("identifier-not-declared", (7, 14))]
    assert "let total be number tel" in hover.contents.value
    assert completions.items[0].label == "total"


async def test_navigation(client):
    assert starts(await client.text_document_definition_async(at(lsp.DefinitionParams, 6, 18))) == [(1, 29)]
    assert starts(await client.text_document_type_definition_async(at(lsp.TypeDefinitionParams, 6, 12))) == [(1, 6)]
    references = at(lsp.ReferenceParams, 3, 6, context=lsp.ReferenceContext(include_declaration=False))
    assert starts(await client.text_document_references_async(references)) == [(5, 2), (6, 11)]
    highlights = await client.text_document_document_highlight_async(at(lsp.DocumentHighlightParams, 3, 6))
    assert [each.kind.name for each in highlights] == ["Text", "Write", "Read"]
    (item,) = await client.text_document_prepare_call_hierarchy_async(at(lsp.CallHierarchyPrepareParams, 2, 7))
    (call,) = await client.call_hierarchy_incoming_calls_async(lsp.CallHierarchyIncomingCallsParams(item))
    (callee,) = await client.call_hierarchy_outgoing_calls_async(lsp.CallHierarchyOutgoingCallsParams(call.from_))
    assert (call.from_.name, callee.to.name) == ("main program", "half")


async def test_rename(client):
    assert await client.text_document_prepare_rename_async(at(lsp.PrepareRenameParams, 6, 18)) == lsp.Range(
        lsp.Position(6, 17), lsp.Position(6, 24)
    )
    edit = await client.text_document_rename_async(at(lsp.RenameParams, 6, 18, new_name="funds"))
    assert starts(edit.document_changes[0].edits) == [(1, 29), (5, 17), (6, 17)]
    with pytest.raises(Exception, match="`mine` is declared already"):
        await client.text_document_rename_async(at(lsp.RenameParams, 4, 7, new_name="mine"))


async def test_structure(client):
    symbols = await client.text_document_document_symbol_async(lsp.DocumentSymbolParams(DOCUMENT))
    assert [(each.name, [child.name for child in each.children]) for each in symbols[:2]] == [
        ("account", ["balance"]),
        ("half", ["n"]),
    ]
    (fold,) = await client.text_document_folding_range_async(lsp.FoldingRangeParams(DOCUMENT))
    assert (fold.start_line, fold.end_line) == (0, 7)
    places = [lsp.Position(2, 25), lsp.Position(99, 0)]
    first, _ = await client.text_document_selection_range_async(lsp.SelectionRangeParams(DOCUMENT, places))
    assert (first.range.end.character, first.parent.range.end.character) == (26, 30)


async def test_decorations(client):
    everything = await client.text_document_semantic_tokens_full_async(lsp.SemanticTokensParams(DOCUMENT))
    assert list(everything.data[:15]) == [0, 0, 13, 0, 0, 1, 2, 3, 0, 0, 0, 4, 7, 7, 1]
    last_line = lsp.Range(lsp.Position(8, 0), lsp.Position(9, 0))
    some = await client.text_document_semantic_tokens_range_async(lsp.SemanticTokensRangeParams(DOCUMENT, last_line))
    assert list(some.data) == [8, 0, 11, 0, 0]
    (hint,) = await client.text_document_inlay_hint_async(lsp.InlayHintParams(DOCUMENT, WHOLE))
    assert (hint.label, hint.position) == ("n:", lsp.Position(7, 14))
    signatures = await client.text_document_signature_help_async(at(lsp.SignatureHelpParams, 7, 14))
    assert signatures.signatures[0].label == "half (n as number)"


async def test_actions_formatting_and_run(client):
    place = lsp.Range(lsp.Position(7, 15), lsp.Position(7, 15))
    actions = await client.text_document_code_action_async(
        lsp.CodeActionParams(DOCUMENT, place, lsp.CodeActionContext([]))
    )
    titles = [action.title for action in actions]
    assert titles[:2] == ["Change to `total`", "Declare `totl` as `number`"]
    assert "Expand the whole file to concrete syntax" in titles
    options = lsp.FormattingOptions(2, True)
    assert starts(await client.text_document_formatting_async(lsp.DocumentFormattingParams(DOCUMENT, options))) == [
        (7, 7),
        (7, 9),
    ]
    top = lsp.Range(lsp.Position(0, 0), lsp.Position(7, 0))
    assert not await client.text_document_range_formatting_async(
        lsp.DocumentRangeFormattingParams(DOCUMENT, top, options)
    )
    (edit,) = actions[0].edit.document_changes[0].edits
    change = lsp.TextDocumentContentChangePartial(edit.range, edit.new_text)
    client.text_document_did_change(
        lsp.DidChangeTextDocumentParams(lsp.VersionedTextDocumentIdentifier(2, URI), [change])
    )
    lenses = await client.text_document_code_lens_async(lsp.CodeLensParams(DOCUMENT))
    assert [lens.command.title for lens in lenses if lens.command] == ["▶ Run", "1 reference", "1 reference"]
    for lens in lenses[:2]:
        await client.workspace_execute_command_async(
            lsp.ExecuteCommandParams(lens.command.command, lens.command.arguments)
        )
    assert [each.message for each in client.messages] == [
        "mine = record balance <= 10 ee\ntotal = 5",
        "Used on line 4.",
    ]


async def test_the_workspace_includes_files_that_are_not_open(unstarted, tmp_path):
    (tmp_path / "other file.lingua").write_text("begin-program fun halve-it () 1 + true endfun end-program")
    await start(unstarted, workspace_folders=[lsp.WorkspaceFolder(tmp_path.as_uri(), "root")])
    symbols = await unstarted.workspace_symbol_async(lsp.WorkspaceSymbolParams("hal"))
    assert {(each.name, each.location.uri) for each in symbols} == {
        ("half", URI),
        ("halve-it", (tmp_path / "other file.lingua").as_uri()),
    }
