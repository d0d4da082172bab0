import fs from "node:fs";
import path from "node:path";
import { setImmediate } from "node:timers/promises";
import { expect, test } from "vitest";
import { compile, debug, Refusal, run } from "../../dist/index.mjs";
import { EXAMPLE_FILES, EXAMPLE_RESULT } from "../support/api-example.ts";
import { ROOT, runProcess } from "../support/command.ts";
import { temporaryFolder } from "../support/folder.ts";

const cwd = temporaryFolder({
  ...EXAMPLE_FILES,
  "share.sim": 'begin\n  outtext("å"); outimage;\n  outint(12 // inint, 0); outimage\nend',
  "wrong.sim": "begin\n  missing := 1\nend",
});

test("the manual's example prints what the manual says", async () => {
  fs.mkdirSync(path.join(cwd, "node_modules"));
  fs.symlinkSync(ROOT, path.join(cwd, "node_modules/simdbg"));
  expect(await runProcess(process.execPath, ["example.mjs"], { cwd })).toEqual(EXAMPLE_RESULT);
});

test("what compile gives can be run", () => {
  fs.writeFileSync(path.join(cwd, "share.scd"), compile("share.sim", { cwd }).bytes);
  expect(run("share.scd", { cwd, input: "\r\n4" })).toEqual({
    status: 0,
    output: "å\n3\n",
    problems: [],
    warnings: [],
  });
});

test("a run-time error comes as data, with the output before it", () => {
  const frames = [{ title: "the main block", file: path.join(cwd, "share.sim"), line: 3 }];
  const error = { message: expect.stringContaining("division by zero"), frames };
  expect(run("share.sim", { cwd, input: "0\n" })).toMatchObject({ status: 1, output: "å\n", error });
});

test("a compile error comes as data, or as a refusal to debug", async () => {
  const problems = [expect.objectContaining({ severity: "error", line: 2, column: 3 })];
  expect(compile("wrong.sim", { cwd })).toEqual({ problems });
  expect(run("wrong.sim", { cwd })).toMatchObject({ status: 2, problems });
  await expect(debug("wrong.sim", { cwd })).rejects.toBeInstanceOf(Refusal);
});

test("a debugged program gets its input", async () => {
  const session = await debug("share.sim", { cwd, input: "6" });
  let output = "";
  session.on("output", ({ text }) => {
    output += text;
  });
  const stop = await session.move({ kind: "continue" }).finally(() => session.close());
  expect([stop.reason.kind, output]).toEqual(["end", "å\n2\n"]);
});

test.runIf(fs.existsSync("/dev/full"))(
  "closing tells of a file that was not written, also to a busy caller",
  async () => {
    const source = 'inspect new Outfile("/dev/full") do begin open(blanks(4)); outimage;\nsysout.outint(1 // 0, 0) end';
    const session = await debug("full.sim", { cwd: temporaryFolder({ "full.sim": `begin ${source} end` }) });
    await session.move({ kind: "continue" });
    // Inside the handler of the last message, Node would read the next ones first.
    await setImmediate();
    const closed = session.close();
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 500);
    expect(await closed).toBe('cannot write "/dev/full": the disk is full');
  },
);
