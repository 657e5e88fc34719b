// `lingua dap`, as Microsoft's own client sees it.
import * as assert from "node:assert/strict";
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import { test, type TestContext } from "node:test";
import { DebugClient } from "@vscode/debugadapter-testsupport";
import type { DebugProtocol } from "@vscode/debugprotocol";

const LINGUA = ["../.venv/bin/lingua"].find((file) => fs.existsSync(file)) ?? "lingua";
const THREAD = { threadId: 1 };
const PROGRAM = `begin-program
  proc divide (val n as number ref total as number)
    total := total + 6 / n
  end proc;
  let n, total be number tel;
  let xs be array-of number ee tel;
  xs := array [5, 6, 7];
  total := 0;
  n := 3;

  while n >= 0 do
    call divide (val n ref total);
    n := n - 1
  od
end-program
`;

class Session extends DebugClient {
  program = "";

  async begin(launch: object, ...breakpoints: DebugProtocol.SourceBreakpoint[]) {
    await Promise.all([this.waitForEvent("initialized"), this.initializeRequest()]);
    const { body } = await this.setBreakpointsRequest({ source: { path: this.program }, breakpoints });
    await this.setExceptionBreakpointsRequest({ filters: ["uncaught"] });
    await Promise.all([this.launchRequest({ program: this.program, ...launch } as object), this.configurationDoneRequest()]);
    return body.breakpoints;
  }

  /** The stop that a request leads to, as `reason name:line < caller:line`. */
  async stopAfter(request: Promise<unknown>): Promise<string> {
    const [event] = await Promise.all([this.waitForEvent("stopped"), request]);
    const frames = (await this.frames()).map(({ name, line }) => `${name}:${line}`);
    return `${(event as DebugProtocol.StoppedEvent).body.reason} ${frames.join(" < ")}`;
  }

  async frames() {
    return (await this.stackTraceRequest(THREAD)).body.stackFrames;
  }

  async firstScope() {
    const { scopes } = (await this.scopesRequest({ frameId: (await this.frames())[0]!.id })).body;
    return { variablesReference: scopes[0]!.variablesReference };
  }

  async value(expression: string, frame = 0) {
    return (await this.evaluateRequest({ expression, frameId: (await this.frames())[frame]!.id, context: "watch" })).body;
  }
}

async function session(context: TestContext, text = PROGRAM): Promise<Session> {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "lingua dap "));
  const client = new Session(LINGUA, "dap", "lingua");
  client.defaultTimeout = 60_000;
  client.program = path.join(folder, "żółw.lingua");
  fs.writeFileSync(client.program, text);
  await client.start();
  context.after(async () => {
    await client.stop();
    fs.rmSync(folder, { recursive: true });
  });
  return client;
}

void test("the client's own sequence hits a breakpoint", async (context) => {
  const client = await session(context);
  await client.hitBreakpoint({ program: client.program }, { path: client.program, line: 13 });
  const { variables } = (await client.variablesRequest(await client.firstScope())).body;
  assert.deepEqual(variables.map(({ name, value }) => `${name} = ${value}`), ["n = 3", "total = 2", "xs = array [5, 6, 7]"]);
  const page = { variablesReference: variables[2]!.variablesReference, filter: "indexed", start: 1, count: 2 } as const;
  assert.deepEqual((await client.variablesRequest(page)).body.variables.map(({ value }) => value), ["6", "7"]);
});

void test("steps go in, out, over and back", async (context) => {
  const client = await session(context);
  assert.equal(await client.stopAfter(client.begin({}, { line: 10 })), "breakpoint main program:11");
  assert.equal(await client.stopAfter(client.nextRequest(THREAD)), "step main program:12");
  assert.equal(await client.stopAfter(client.stepInRequest(THREAD)), "step divide:3 < main program:12");
  assert.equal((await client.value("xs.[n] + 1", 1)).result, "8");
  await assert.rejects(client.value("xs"), /xs/);
  assert.equal(await client.stopAfter(client.stepOutRequest(THREAD)), "step main program:13");
  assert.equal(await client.stopAfter(client.stepBackRequest(THREAD)), "step divide:3 < main program:12");
  assert.equal((await client.value("total")).result, "0");
});

void test("an error stops the run where it is raised, and the run goes back from there", async (context) => {
  const client = await session(context);
  assert.equal(await client.stopAfter(client.begin({})), "exception divide:3 < main program:12");
  assert.equal((await client.exceptionInfoRequest(THREAD)).body.exceptionId, "division-by-zero");
  await client.setBreakpointsRequest({ source: { path: client.program }, breakpoints: [{ line: 13, condition: "n = 2" }] });
  assert.equal(await client.stopAfter(client.reverseContinueRequest(THREAD)), "breakpoint main program:13");
  assert.equal((await client.value("total")).result, "5");
});

void test("hit counts, log messages, function and data breakpoints", async (context) => {
  const client = await session(context);
  const logged = client.assertOutput("console", "n is 3\nn is 2\n", 60_000);
  await client.stopAfter(client.begin({}, { line: 12, logMessage: "n is {n}" }, { line: 13, hitCondition: "2" }));
  await logged;
  assert.equal((await client.value("n")).result, "2");
  const { dataId } = (await client.dataBreakpointInfoRequest({ ...(await client.firstScope()), name: "n" })).body;
  await client.setDataBreakpointsRequest({ breakpoints: [{ dataId: dataId! }] });
  assert.match(await client.stopAfter(client.continueRequest(THREAD)), /^data breakpoint/);
  assert.equal((await client.value("n")).result, "1");
  await client.setFunctionBreakpointsRequest({ breakpoints: [{ name: "divide" }] });
  assert.equal(await client.stopAfter(client.continueRequest(THREAD)), "function breakpoint divide:3 < main program:12");
});

void test("an endless loop is paused, and a restart takes a new text", async (context) => {
  const client = await session(context, "begin-program while true do skip od end-program");
  await client.begin({});
  assert.equal(await client.stopAfter(client.pauseRequest(THREAD)), "pause main program:1");
  const again = { program: client.program, text: PROGRAM, stopOnEntry: true };
  assert.equal(await client.stopAfter(client.restartRequest({ arguments: again as object })), "entry main program:7");
});

void test("a call runs to its end without debugging", async (context) => {
  const client = await session(context, "begin-program fun twice (n as number) n * 2 endfun end-program");
  const launch = { program: client.program, call: "twice(21)", noDebug: true };
  await Promise.all([client.assertOutput("stdout", "42", 60_000), client.waitForEvent("terminated"), client.launch(launch)]);
});

void test("a syntax error and a missing file are named", async (context) => {
  const client = await session(context, "begin-program x := end-program");
  await assert.rejects(client.launch({ program: client.program }), /expression/);
  await assert.rejects(client.launchRequest({ program: `${client.program}.gone` } as object), /gone/);
});
