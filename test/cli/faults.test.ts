/** What the command does when the world around it fails. */
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { runProcess, SIMDBG, simdbg } from "../support/command.ts";
import { temporaryFolder } from "../support/folder.ts";
import { unprivileged } from "../support/unprivileged.ts";

const ENDLESS = 'begin while true do begin outtext("again"); outimage end end';
const HELLO = 'begin outtext("hello"); outimage end';
const LOGGING = `inspect new Outfile("log.txt") do begin
  open(blanks(4)); outtext("kept"); outimage;
  while true do sysout.outimage end`;
const LONG = `begin integer n; ${"n := n + 1; ".repeat(2000)} end`;

/** A line of shell in which `simdbg` is the command. */
function shell(line: string, cwd: string) {
  const env = { NODE: process.execPath, SIMDBG };
  return runProcess("bash", ["-o", "pipefail", "-c", `simdbg() { "$NODE" "$SIMDBG" "$@"; }; ${line}`], { cwd, env });
}

describe.concurrent("output", () => {
  const cwd = temporaryFolder({ "endless.sim": ENDLESS, "hello.sim": HELLO, "long.sim": LONG });

  test.for([
    ["run endless.sim", "again\n"],
    ["disasm long.sim", expect.stringMatching(/^program /)],
  ])("a closed pipe ends %s quietly", async ([command, stdout]) => {
    expect(await shell(`simdbg ${command} | head -n 1`, cwd)).toEqual({ status: 0, stdout, stderr: "" });
  });

  test.for(["run endless.sim", "run hello.sim", "disasm hello.sim", "check --json hello.sim", "--help"])(
    "a full disk is reported by %s",
    { skip: !fs.existsSync("/dev/full") },
    async (command) => {
      const { status, stderr } = await shell(`simdbg ${command} > /dev/full`, cwd);
      expect(stderr).toMatch(/cannot write the .*output: the disk is full\n/);
      expect(status).toBe(1);
    },
  );

  test("what was written before the disk filled is kept", async () => {
    const { status, stderr } = await shell("ulimit -f 64; simdbg run endless.sim > kept.txt", cwd);
    expect(stderr).toContain("the file has reached its greatest size");
    expect(fs.readFileSync(path.join(cwd, "kept.txt"), "utf8")).toBe("again\n".repeat(20_000).slice(0, 64 * 1024));
    expect(status).toBe(1);
  });
});

describe.concurrent("the plain prompt's output", () => {
  const cwd = temporaryFolder({ "endless.sim": ENDLESS });
  const full = { skip: !fs.existsSync("/dev/full") };

  test.for(["echo :continue | simdbg endless.sim", "echo 1 + 1 | simdbg"])(
    "a full disk ends %s",
    full,
    async (line) => {
      const stderr = "simdbg: cannot write the output: the disk is full\n";
      expect(await shell(`${line} > /dev/full`, cwd)).toEqual({ status: 1, stdout: "", stderr });
    },
  );

  test("a full disk does not hide why the program cannot be loaded", full, async () => {
    const { status, stderr } = await shell("simdbg absent.sim > /dev/full", cwd);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^absent.sim: error: .*\n(simdbg: .*\n)?$/)]);
  });

  test("what was written before the disk filled is kept", async () => {
    const { status, stderr } = await shell("ulimit -f 64; echo :continue | simdbg endless.sim > kept.txt", cwd);
    expect([status, stderr]).toEqual([1, "simdbg: cannot write the output: the file has reached its greatest size\n"]);
    const kept = fs.readFileSync(path.join(cwd, "kept.txt"), "utf8");
    expect(kept).toMatch(/^Stopped before the first statement\n.*\n.*\n(again\n){10000}/);
  });
});

test.concurrent.for(["simdbg run main.sim", "echo :continue | simdbg main.sim"])(
  "what the program wrote to a file is kept when a closed pipe ends %s",
  async (command) => {
    const cwd = temporaryFolder({ "main.sim": LOGGING });
    expect(await shell(`${command} | head -n 9`, cwd)).toMatchObject({ status: 0, stderr: "" });
    expect(fs.readFileSync(path.join(cwd, "log.txt"), "utf8")).toBe("kept\n");
  },
);

describe.concurrent("compile", () => {
  const folder = (more = {}) => temporaryFolder({ "long.sim": LONG, "long.scd": "earlier", ...more });
  const contents = (cwd: string) => fs.readFileSync(path.join(cwd, "long.scd"), "latin1");

  test("a write that fails halfway leaves the earlier file, and no other", async () => {
    const cwd = folder();
    const { status, stderr } = await shell("ulimit -f 4; simdbg compile long.sim", cwd);
    expect(stderr).toBe("simdbg: cannot write long.scd: the file has reached its greatest size\n");
    expect([status, contents(cwd), fs.readdirSync(cwd)]).toEqual([2, "earlier", ["long.scd", "long.sim"]]);
  });

  /** Has the process send itself a signal when half of the output is written. */
  const interrupting = (signal: string) => ({
    "interrupt.cjs": `const fs = require("node:fs"), { writeFileSync } = fs;
      fs.writeFileSync = (file, bytes, options) => {
        writeFileSync(file, bytes.subarray(0, bytes.length >> 1), options);
        process.kill(process.pid, "${signal}");
        writeFileSync(file, bytes.subarray(bytes.length >> 1), { flag: "a" });
      };`,
  });
  const env = { NODE_OPTIONS: "--require ./interrupt.cjs" };

  test("killed in the middle of writing, it leaves the earlier file", async () => {
    const cwd = folder(interrupting("SIGKILL"));
    expect([(await simdbg(["compile", "long.sim"], { cwd, env })).status, contents(cwd)]).toEqual([null, "earlier"]);
  });

  test("interrupted in the middle of writing, it finishes the file, and leaves no other", async () => {
    const cwd = folder(interrupting("SIGINT"));
    await simdbg(["compile", "long.sim"], { cwd, env });
    expect(fs.readdirSync(cwd)).toEqual(["interrupt.cjs", "long.scd", "long.sim"]);
    expect(await simdbg(["run", "long.scd"], { cwd })).toEqual({ status: 0, stdout: "", stderr: "" });
  });

  test("writes through a symbolic link", async () => {
    const cwd = folder();
    fs.symlinkSync("long.scd", path.join(cwd, "link.scd"));
    await simdbg(["compile", "long.sim", "-o", "link.scd"], { cwd });
    expect(contents(cwd)).toContain("simdbg Simula");
  });

  test("a source with more lines than the encoding has room for is refused, and still runs", async () => {
    const cwd = temporaryFolder({ "tall.sim": `${"\n".repeat(65_535)}${HELLO}` });
    const stderr = expect.stringMatching(/^simdbg: cannot write tall.scd: .*line number.* at most 65535/);
    expect(await simdbg(["compile", "tall.sim"], { cwd })).toEqual({ status: 2, stdout: "", stderr });
    expect(await simdbg(["run", "tall.sim"], { cwd })).toEqual({ status: 0, stdout: "hello\n", stderr: "" });
  });

  test("a missing folder is named", async () => {
    const { status, stderr } = await simdbg(["compile", "long.sim", "-o", "absent/out.scd"], { cwd: folder() });
    expect([status, stderr]).toEqual([2, "simdbg: cannot write absent/out.scd: there is no such file or folder\n"]);
  });
});

describe.concurrent("a file that cannot be read", () => {
  const { cwd, command } = unprivileged({
    "folder.sim/file": "",
    "secret.sim": HELLO,
    "huge.sim": "",
    "huge.sml": "",
    "huge.scd": "",
    "reader.sim":
      'begin outtext("before"); outimage; inspect new Infile("secret.sim") do begin open(blanks(9)); inimage end end',
  });
  fs.chmodSync(path.join(cwd, "secret.sim"), 0);
  for (const name of ["huge.sim", "huge.sml", "huge.scd"]) fs.truncateSync(path.join(cwd, name), 32 * 2 ** 20 + 1);
  fs.symlinkSync("circle.sml", path.join(cwd, "circle.sml"));
  const start = (line: string, input = "") =>
    runProcess(process.execPath, [command, ...line.split(" ")], { cwd, input });

  test.for([
    ["run absent.sim", "there is no such file or folder"],
    ["run absent.scd", "there is no such file or folder"],
    ["run folder.sim", "it is a folder"],
    ["run circle.sml", "its symbolic links lead in a circle"],
    ["run huge.sim", "it is larger than the limit of 32 MB"],
    ["run huge.sml", "it is larger than the limit of 32 MB"],
    ["run huge.scd", "it is larger than the limit of 32 MB"],
    ["run /dev/zero", "it is larger than the limit of 32 MB"],
    ["run secret.sim", "permission is denied"],
    ["absent.sim", "there is no such file or folder"],
    ["secret.sim", "permission is denied"],
  ])("simdbg %s: %s", async ([line, reason]) => {
    const stderr = `${line.split(" ").at(-1)}: error: cannot be read: ${reason}\n`;
    expect(await start(line)).toEqual({ status: 2, stdout: "", stderr });
  });

  test.for(["run reader.sim --stdin secret.sim", "-x secret.sim"])("simdbg %s is refused", async (line) => {
    const stderr = expect.stringMatching(/^simdbg: .*secret\.sim.*: permission is denied\n/);
    expect(await start(line)).toEqual({ status: 2, stdout: "", stderr });
  });

  test("is a run-time error in a program that uses it, and the prompt goes on", async () => {
    const error = /^before\n.*run-time error: .*"secret\.sim".*permission is denied\n/m;
    const [run, prompt] = await Promise.all([start("run reader.sim"), start("reader.sim", ":continue\n6 * 7\n")]);
    expect([run.status, run.stdout + run.stderr]).toEqual([1, expect.stringMatching(error)]);
    expect(prompt).toEqual({ status: 0, stdout: expect.stringMatching(error), stderr: "" });
    expect(prompt.stdout).toMatch(/\n42\n$/);
  });
});

describe.concurrent("a line of input", () => {
  const cwd = temporaryFolder({ "reader.sim": 'begin outtext("before"); outimage; inimage end' });
  const refused = { status: 2, stderr: "simdbg: a line of input is longer than the limit of 16 MB\n" };

  test("without an end is a run-time error", async () => {
    const stderr = expect.stringMatching(/run-time error: .*a line is longer than the limit of 16777216 characters/);
    expect(await shell("simdbg run reader.sim < /dev/zero", cwd)).toEqual({ status: 1, stdout: "before\n", stderr });
  });

  test("without an end ends the plain prompt, also while the program waits for it", async () => {
    const result = await shell("simdbg reader.sim < <(echo :continue; cat /dev/zero 2>&-)", cwd);
    expect(result).toEqual({ ...refused, stdout: expect.stringMatching(/\nbefore\n$/) });
  });

  test("may have 16 MB at the plain prompt, and no more", async () => {
    const blanks = " ".repeat(16 * 2 ** 20);
    expect(await simdbg([], { input: `${blanks}\n1 + 1\n${blanks} \n2 + 2\n` })).toEqual({ ...refused, stdout: "2\n" });
  });
});

test.concurrent("a program may come through a pipe", async () => {
  expect((await shell(`simdbg run <(echo '${HELLO}')`, temporaryFolder())).stdout).toBe("hello\n");
});

test.concurrent.runIf(process.platform === "linux")(
  "a limit on addresses does not keep a program from running",
  async () => {
    const cwd = temporaryFolder({ "zero.sim": 'begin outtext("before"); outint(1 // inint, 0) end' });
    const { status, stdout, stderr } = await shell("ulimit -v 4000000; echo 0 | simdbg run zero.sim", cwd);
    expect([status, stdout, stderr]).toEqual([1, "before\n", expect.stringContaining("division by zero")]);
  },
);

test.concurrent("endless recursion meets the heap's limit, and shows both ends of the chain", async () => {
  const cwd = temporaryFolder({ "deep.sim": "begin\n  procedure dive; begin dive; outimage end;\n  dive\nend" });
  const { status, stderr } = await simdbg(["run", "deep.sim", "--max-heap", "16m"], { cwd });
  expect(stderr).toMatch(
    /endless recursion\?.* 16 MB \(--max-heap\).*in dive at deep\.sim:2\n.*more frames\n.*deep\.sim:3\n$/s,
  );
  expect(stderr.split("\n").length).toBeLessThan(24);
  expect(status).toBe(1);
});
