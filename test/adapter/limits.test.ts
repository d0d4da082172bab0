/** The limits of docs/editors.md, and files that fail a session. */
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { unprivileged } from "../support/unprivileged.ts";
import { Editor, framed, programFile } from "./editor.ts";

const MEGABYTE = 2 ** 20;

test("a message may have 16 MB", async () => {
  const editor = Editor.spawn();
  editor.output.write(framed('{"seq":1,"type":"request","command":"initialize"}'.padEnd(16 * MEGABYTE)));
  expect((await editor.response(1)).success).toBe(true);
});

test("frames, rows, instructions and bytes come up to their limits", async () => {
  const program = programFile(`begin
    integer array hundred(1:100), more(1:101), many(1:20000);
    text large;
    procedure down(n); integer n; if n > 0 then down(n - 1) else
      outimage;
    large :- blanks(5000000);
    down(2500)
  end`);
  const editor = await Editor.stoppedIn(program, { breakpoints: [5] });

  const { stackFrames, totalFrames } = await editor.ask("stackTrace", { threadId: 1, levels: 2001 });
  expect([stackFrames.length, totalFrames]).toEqual([2000, 2502]);

  const frameId = stackFrames[0].id;
  const value = (expression: string) => editor.ask("evaluate", { expression, context: "watch", frameId });
  const rows = async (array: string, paging?) =>
    (await editor.children(await value(array), paging)).map(({ name }) => name);
  expect(await rows("hundred")).toHaveLength(100);
  expect(await rows("more")).toEqual(["(1) .. (100)", "(101) .. (101)"]);
  expect(await rows("many", { start: 0, count: 10_000 })).toHaveLength(10_000);
  expect(await rows("many", { start: 0, count: 10_001 })).toEqual(["(1) .. (10000)", "(10001) .. (10001)"]);

  const code = { memoryReference: stackFrames[0].instructionPointerReference };
  expect((await editor.ask("disassemble", { ...code, instructionCount: 10_000 })).instructions).toHaveLength(10_000);
  expect(await editor.refusal("disassemble", { ...code, instructionCount: 10_001 })).toContain("at most 10000");

  const { memoryReference } = await value("large");
  const { data, unreadableBytes } = await editor.ask("readMemory", { memoryReference, count: 4 * MEGABYTE + 1 });
  expect([Buffer.from(data, "base64").length, unreadableBytes]).toEqual([4 * MEGABYTE, undefined]);
});

test("a launch that a file or a limit fails says why, and another may follow", async () => {
  const { cwd, command } = unprivileged({
    "secret.sim": "begin end",
    "large.sml": "begin character c(13000000) end",
    "main.sim": "begin end",
  });
  fs.chmodSync(path.join(cwd, "secret.sim"), 0);
  const editor = await Editor.initialized({}, command);
  for (const [launch, reason] of [
    [{ program: "absent.sim" }, /absent\.sim.*there is no such file/],
    [{ program: "secret.sim" }, /secret\.sim.*permission is denied/],
    [{ program: "main.sim", stdin: "absent.txt" }, /absent\.txt.*there is no such file/],
    [{ program: "main.sim", stdin: "secret.sim" }, /secret\.sim.*permission is denied/],
    [{ program: "large.sml" }, /the limit of 12 MB/],
  ]) {
    expect(await editor.refusal("launch", { cwd, ...launch })).toMatch(reason);
  }
  await editor.ask("launch", { cwd, program: "main.sim" });
  await editor.ask("disconnect");
  expect([await editor.exit, editor.stderr]).toEqual([0, ""]);
});

test.runIf(fs.existsSync("/dev/full"))("a full disk under a program's file is a run-time error", async () => {
  const program = programFile(`begin outtext("before"); outimage;
    inspect new Outfile("/dev/full") do begin open(blanks(4)); outimage; close end end`);
  const editor = await Editor.launch(program, { filters: [] });
  expect(await editor.event("exited")).toEqual({ exitCode: 1 });
  expect([editor.printed(), editor.printed("stderr")]).toEqual([
    "before\n",
    expect.stringContaining("the disk is full"),
  ]);
});

test.runIf(fs.existsSync("/dev/full"))("a file that cannot be written out on leaving is reported", async () => {
  const program = programFile(`begin inspect new Outfile("/dev/full") do begin open(blanks(4)); outimage;
    close end end`);
  const editor = await Editor.stoppedIn(program, { breakpoints: [2] });
  await editor.ask("disconnect");
  const cause = 'cannot write "/dev/full": the disk is full\n';
  expect([editor.printed("stderr"), await editor.exit, editor.stderr]).toEqual([cause, 2, `simdbg dap: ${cause}`]);
});
