import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { SIMDBG, simdbg } from "../support/command.ts";
import { temporaryFolder } from "../support/folder.ts";
import { answers, program, SQUARES } from "./support.ts";

/** The prompt on pipes that stay open. */
function converse(parameters: readonly string[]) {
  const child = spawn(process.execPath, [SIMDBG, ...parameters], { timeout: 60_000, killSignal: "SIGKILL" });
  let heard = "";
  child.stdout.on("data", (chunk) => {
    heard += chunk;
  });
  const say = async (input: string, wanted: RegExp) => {
    heard = "";
    child.stdin.write(`${input}\n`);
    await expect.poll(() => heard, { timeout: 30_000 }).toMatch(wanted);
  };
  return { child, say };
}

describe("plain lines", () => {
  test("piped input gets neither prompts nor colour, and an empty line repeats a step", async () => {
    const input = ":break 9 if n = 3\r\ncontinue\nstep\n\nsource.current\n\n:continue";
    expect(await simdbg([SQUARES], { input, env: { FORCE_COLOR: "1" } })).toEqual({
      status: 0,
      stderr: "",
      stdout: expect.stringMatching(
        /Breakpoint 1\nSquares#1 at squares.sim:9\n.*\nSquares#1 at squares.sim:10\n.*\n⇄ Squares#1 detached, so main goes on\ntake at squares.sim:17\n.*\n9\n {2}30\nThe program has ended/,
      ),
    });
  });

  test("a program takes the next line as its input, and its open line is ended before a report", async () => {
    const doubler = program('begin outtext("n? "); breakoutimage; outint(2 * inint, 0); breakoutimage end');
    const { stdout } = await simdbg([doubler], { input: ":continue\n21\n1 + 1\n" });
    expect(stdout).toMatch(/\nn\? 42\n+The program has ended.*\n2\n$/);
  });

  test("a command cuts an unfinished construct short, and so does the end of input", async () => {
    const { stdout } = await simdbg([], { input: "begin integer i;\n:print 5\n(1 +\n2) *\n3\n(4 +" });
    expect(stdout).toMatch(/error.*`end`[\s\S]*\n5\n9\n.*error/);
  });

  test("no part of a block with an error in it is carried out", async () => {
    const { stdout } = await simdbg([], { input: 'begin\ninteger 1;\nouttext("ran"); outimage\nend\n' });
    expect(stdout.match(/error|^ran/gm)).toEqual(["error"]);
  });

  test("a script is shown as it runs, goes on after an error, and hands over to stdin", async () => {
    const script = program("integer i;\n\nif i > 0 then i := 1\nelse i := 2\nj\n", "script");
    const { stdout } = await simdbg(["-x", script], { input: "i\n:quit\ni + 1\n" });
    expect(stdout).toMatch(/simdbg> if i > 0 then i := 1\n {3}\.\.\.> else i := 2\nsimdbg> j\n.*error[\s\S]*\n2\n$/);
  });

  test("a missing script and a program that does not compile end with status 2", async () => {
    const missing = await simdbg(["-x", "absent.txt"]);
    expect(missing).toMatchObject({ status: 2, stderr: expect.stringMatching(/absent.txt.*there is no such file/) });
    const faulty = await simdbg([program("begin\n  x := 1\nend")]);
    expect(faulty).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(/:2:3: error[\s\S]*x := 1/) });
  });

  test("SIGINT interrupts a run, and the prompt goes on", async () => {
    const { child, say } = converse([program('begin integer n; outtext("go"); outimage; while true do n := 7 end')]);
    await say(":continue", /go\n/);
    child.kill("SIGINT");
    await say("n", /Interrupted[\s\S]*\n[07]\n$/);
    child.stdin.end();
    expect(await once(child, "close")).toEqual([0, null]);
  });

  test.for(["SIGHUP", "SIGTERM"])("%s ends it with the program's file written, while nobody reads", async (signal) => {
    const log = path.join(temporaryFolder(), "log.txt");
    const { child, say } = converse([
      program(`begin inspect new Outfile("${log}") do begin open(blanks(9)); outtext("kept"); outimage end;
        while true do begin outtext("more"); outimage end end`),
    ]);
    await say(":continue", /more/);
    child.stdout.pause();
    await expect.poll(() => child.stdout.readableLength >= child.stdout.readableHighWaterMark).toBe(true);
    child.kill(signal);
    expect([await once(child, "exit"), fs.readFileSync(log, "utf8")]).toEqual([[null, signal], "kept\n"]);
    child.stdout.destroy();
  });

  test("a closed pipe ends a flood quietly", async () => {
    const { child, say } = converse([program('while true do begin outtext("more"); outimage end')]);
    await say(":continue", /more/);
    child.stdout.destroy();
    expect(await once(child, "close")).toEqual([0, null]);
  });

  test("a client that vanishes at a stop leaves no process, and what the program wrote to a file", async () => {
    const log = path.join(temporaryFolder(), "log.txt");
    const { child, say } = converse([
      program(`inspect new Outfile("${log}") do begin open(blanks(4)); outtext("kept"); outimage;\n close end`),
    ]);
    await say(":break 2\n:continue", /Breakpoint 1\n/);
    for (const stream of child.stdio) stream.destroy();
    expect(await once(child, "close")).toEqual([0, null]);
    expect(fs.readFileSync(log, "utf8")).toBe("kept\n");
  });

  test("leaving from far back in time keeps what the program wrote to a file", async () => {
    const writer = program(`inspect new Outfile("log.txt") do begin integer i;
      open(blanks(4)); for i := 1 step 1 until 50000000 do;
      outtext("kept"); outimage;
      close end`);
    const cwd = path.dirname(writer);
    await simdbg([writer], { cwd, input: ":set history 1k\n:break 4\n:continue\n:reverse-continue\n" });
    expect(fs.readFileSync(path.join(cwd, "log.txt"), "utf8")).toBe("kept\n");
  });

  test(":restart compiles a changed file and keeps the breakpoints, and a broken file loses nothing", async () => {
    const text = (value: string) => `begin integer n;\n  n := ${value};\n  outint(n, 0)\nend`;
    const file = program(text("1"));
    const { child, say } = converse([file]);
    await say(":break 3\n:continue", /Breakpoint 1\n.*\n.*outint/);
    fs.writeFileSync(file, text("+"));
    await say(":restart\nn", /error[\s\S]*\n1\n$/);
    fs.writeFileSync(file, text("22"));
    await say(":restart\n:continue\nn", /n := 22[\s\S]*Breakpoint 1[\s\S]*\n22\n$/);
    child.stdin.end();
  });
});

describe("without a program", () => {
  const COUNTER = "class Counter;\nbegin\n  integer n;\n  while true do begin detach; n := n + 1 end\nend";

  test("coroutines live from input to input, and errors lose nothing", async () => {
    const inputs = [COUNTER, "ref(Counter) c", "c :- new Counter", "call(c); call(c)", "c.m", "1 // 0", "Counter#1.n"];
    const { opening, replies } = await answers([], [...inputs, ":coroutines"]);
    expect(opening).toBe("");
    expect(replies.slice(4)).toEqual([
      expect.stringMatching(/error: .*`m`[\s\S]*\^/),
      expect.stringMatching(/^run-time error: division by zero/),
      "2",
      expect.stringMatching(/Counter#1 +detached/),
    ]);
  });

  test("breakpoints work in code that was typed", async () => {
    const square = "integer procedure square(x); integer x;\nbegin\n  square := x * x\nend";
    const { replies } = await answers([], [square, ":break square", "square(7) + 1", "x", ":continue"]);
    expect(replies.slice(2)).toEqual([
      expect.stringMatching(/^Breakpoint 1\nsquare at <input 1>:3\n.*x \* x$/),
      "7",
      "50",
    ]);
  });

  test(":load brings in a file's declarations", async () => {
    const { replies } = await answers(
      [],
      [`:load ${SQUARES}`, "numbers :- new Squares", "take(numbers) + take(numbers)"],
    );
    expect(replies.at(-1)).toBe("5");
  });

  test("SIMULATION can be opened, and the inputs saved and run again", async () => {
    const cwd = temporaryFolder({ "taken.sim": "precious" });
    const inputs = [
      ":open Simulation",
      "integer ticks",
      ":{\nProcess class Clock; while true do begin hold(2); tick end;\nprocedure tick; ticks := ticks + 1;\n:}",
      "activate new Clock",
      "undeclared := 1",
      "hold(7)",
    ];
    const { replies } = await answers([], [...inputs, "ticks", ":queue", ":save taken.sim", ":save inputs.txt"], {
      cwd,
    });
    expect(replies.slice(-4, -1)).toEqual([
      "3",
      expect.stringMatching(/^Time 7, 2 events\n.*\n▶ +7 +main.*\n +8 +Clock#1/),
      expect.stringContaining("it exists already"),
    ]);
    expect(fs.readFileSync(path.join(cwd, "taken.sim"), "utf8")).toBe("precious");
    const again = await simdbg(["-x", "inputs.txt"], { cwd, input: "ticks\n" });
    expect(again.stdout).toMatch(/\n3\n$/);
    expect(again.stdout).not.toContain("error");
  });
});

test.runIf(fs.existsSync("/dev/full")).for([
  ["leaving", "", { status: 1, stderr: 'simdbg: cannot write "/dev/full": the disk is full\n' }],
  ["a restart", ":restart\n", { status: 0, stdout: expect.stringMatching(/warning: cannot write .*disk is full\n/) }],
])("an open file that cannot be written out is reported on %s", async ([, last, result]) => {
  const cwd = temporaryFolder({
    "full.sim": 'begin inspect new Outfile("/dev/full") do begin open(blanks(4)); outimage;\nclose end end',
  });
  expect(await simdbg(["full.sim"], { cwd, input: `:break 2\n:continue\n${last}` })).toMatchObject(result);
});
