"""A server as pygls's manual has it, with none of our fixes. It answers to the same names as `lingua-ls`."""

import asyncio
import sys
import time

from lsprotocol import types
from pygls.cli import start_server
from pygls.exceptions import JsonRpcException
from pygls.lsp.server import LanguageServer

server = LanguageServer("stock", "1")


@server.feature("lingua/concreteSyntax")
def text_of(params):
    return server.workspace.get_text_document(params.textDocument.uri).source


@server.feature(types.TEXT_DOCUMENT_HOVER)
@server.feature(types.TEXT_DOCUMENT_DIAGNOSTIC)
@server.feature(types.TEXT_DOCUMENT_CODE_ACTION, types.CodeActionOptions([types.CodeActionKind.QuickFix]))
def nothing(params):
    return None


@server.feature(types.TEXT_DOCUMENT_FOLDING_RANGE)
def noisy(params):
    print("noise", flush=True)


@server.feature(types.TEXT_DOCUMENT_PREPARE_RENAME)
def refuse(params):
    raise JsonRpcException("Cannot rename", -32803)


@server.feature(types.TEXT_DOCUMENT_SIGNATURE_HELP)
def signature(params):
    return types.SignatureHelp([types.SignatureInformation("f ()")])


@server.feature("lingua/run")
async def run(params):
    await asyncio.sleep(1)
    return {}


@server.feature(types.WORKSPACE_SYMBOL)
@server.thread()
def busy(params):
    time.sleep(600)


@server.command("lingua.runProgram")
async def run_and_show(uri: str):
    await asyncio.sleep(0.2)
    server.window_show_message(types.ShowMessageParams(types.MessageType.Info, "it ran"))


sys.setrecursionlimit(1_000_000)  # as Lingua needs it
start_server(server)
