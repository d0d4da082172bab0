import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { connect } from "node:net";
import path from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { MAX_HEADER_BYTES, MAX_MESSAGE_BYTES } from "../../adapter/framing.ts";
import { runProcess, SIMDBG, simdbg } from "../support/command.ts";
import { Editor, framed, programFile, SQUARES } from "./editor.ts";
import { ENDLESS } from "./programs.ts";

describe("a stream that cannot be cut into messages ends the session, with its cause", () => {
  test.each([
    ["an oversized message", `Content-Length: ${MAX_MESSAGE_BYTES + 1}\r\n\r\n`, "over the limit of 16 MB"],
    ["a length that is no number", "Content-Length: -5\r\n\r\n", "must be a whole number"],
    ["no length", "Content-Type: text/plain\r\n\r\n{}", "no Content-Length"],
    ["an endless header", "x".repeat(MAX_HEADER_BYTES), "longer than the limit of 4096 bytes"],
    ["a line typed by hand", "help\n", "ends in CR LF"],
  ])("%s", async (_, bytes, cause) => {
    const editor = Editor.spawn();
    editor.output.write(bytes);
    expect(await editor.exit).toBe(2);
    expect(editor.stderr).toMatch(/^simdbg dap: .*\n$/);
    expect(editor.stderr).toContain(cause);
  });

  test("input that ends inside a message", async () => {
    const { status, stderr } = await simdbg(["dap"], { input: "Content-Length: 50\r\n\r\n{" });
    expect([status, stderr]).toEqual([2, "simdbg dap: the input ended inside a message\n"]);
  });
});

test("a bad message in a good frame is reported, and the session goes on", async () => {
  const editor = await Editor.stoppedIn(SQUARES, { breakpoints: [9] });
  editor.output.write(["{oops", "null", "[]", '{"type":"request"}', ""].map(framed).join(""));
  expect(await editor.refusal("stackTrace", { threadId: "one" })).toBe('"threadId" must be a whole number');
  expect(await editor.refusal("scopes", 7)).toContain('"frameId" is missing');
  expect(await editor.refusal("constructor")).toContain("not supported");
  expect(editor.printed("console").match(/was ignored/g)).toHaveLength(5);
  expect((await editor.top()).line).toBe(9);
});

test("messages may arrive a byte at a time or all at once, and count bytes rather than characters", async () => {
  const editor = Editor.spawn();
  const request = (seq, command) =>
    framed(JSON.stringify({ seq, type: "request", command, arguments: { a: "blåbær" } }));
  for (const byte of Buffer.from(request(1, "initialize"))) {
    await new Promise((written) => editor.output.write(Buffer.of(byte), written));
  }
  editor.output.end(request(2, "threads") + request(3, "ærlig"));
  expect((await editor.response(2)).body.threads).toHaveLength(1);
  expect((await editor.response(3)).message).toBe('the request "ærlig" is not supported');
  expect(await editor.exit).toBe(0);
});

describe("a client that vanishes leaves no process", () => {
  test("when it closes stdin while the program runs", async () => {
    const editor = await Editor.launch(ENDLESS);
    await editor.event("output");
    editor.output.end();
    expect([await editor.exit, editor.stderr]).toEqual([0, ""]);
  });

  test.each([
    ["is stopped", [3]],
    ["runs", []],
  ])("and what the program wrote to a file is kept, when it %s", async (_, breakpoints) => {
    const program = programFile(`inspect new Outfile("log.txt") do begin
      open(blanks(20)); outtext("kept"); outimage; sysout.outimage;
      while true do end`);
    const cwd = path.dirname(program);
    const editor = await Editor.launch(program, { cwd, breakpoints });
    await editor.event(breakpoints.length > 0 ? "stopped" : "output");
    editor.output.end();
    expect([await editor.exit, editor.stderr]).toEqual([0, ""]);
    expect(fs.readFileSync(path.join(cwd, "log.txt"), "utf8").trim()).toBe("kept");
  });

  test("when it closes stdout during a flood of output", async () => {
    const editor = await Editor.launch(programFile('begin while true do begin outtext("flood"); outimage end end'));
    await editor.event("output");
    editor.process.stdout.destroy();
    expect([await editor.exit, editor.stderr]).toEqual([0, ""]);
  });
});

test.runIf(fs.existsSync("/dev/full"))("a full disk under stdout ends the session, with its cause", async () => {
  const input = framed('{"seq":1,"type":"request","command":"initialize"}');
  const result = await runProcess("sh", ["-c", '"$0" "$1" dap > /dev/full', process.execPath, SIMDBG], { input });
  expect(result).toEqual({ status: 2, stdout: "", stderr: "simdbg dap: cannot write the output: the disk is full\n" });
});

test("--port serves one client after another, on loopback only", async () => {
  const server = spawn(process.execPath, [SIMDBG, "dap", "--port", "0"]);
  onTestFinished(() => void server.kill("SIGKILL"));
  const [, host, port] = /listening on (.*):(\d+)/.exec(String(await once(server.stderr, "data")));
  expect(host).toBe("127.0.0.1");

  const browser = connect(Number(port), host).resume();
  browser.write(`POST / HTTP/1.1\r\n${framed('{"seq":1,"type":"request","command":"initialize"}')}`);
  await once(browser, "end");

  for (const leave of [(_, socket) => socket.resetAndDestroy(), (editor) => editor.ask("disconnect")]) {
    const socket = connect(Number(port), host);
    const editor = new Editor(socket, socket);
    await editor.ask("initialize");
    await editor.ask("launch", { program: SQUARES, stopOnEntry: true });
    await editor.ask("configurationDone");
    expect((await editor.stopped()).reason).toBe("entry");
    await Promise.all([leave(editor, socket), once(socket, "close")]);
  }

  const second = await simdbg(["dap", "--port", port]);
  expect([second.status, second.stderr]).toEqual([2, `simdbg dap: cannot listen on port ${port}: it is in use\n`]);
});
