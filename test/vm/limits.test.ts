/** The limits of docs/vm.md, through the built command where a source can reach them quickly. */
import { describe, expect, test } from "vitest";
import { createMachine } from "../../src/vm/machine.ts";
import { simdbg } from "../support/command.ts";
import { temporaryFolder } from "../support/folder.ts";
import { scode } from "./support.ts";

const MEGABYTE = 2 ** 20;

const folderOf = (text: string) => temporaryFolder({ "main.sml": `begin ${text} end` });
const run = (text: string) => simdbg(["run", "main.sml"], { cwd: folderOf(text) });

test("the instructions of all modules count together, each module's end among them", () => {
  const [model] = scode("");
  const ofLength = (length: number) => ({ ...model, code: Array(length).fill({ op: "info", text: "" }) });
  const machine = createMachine();
  machine.link(ofLength(999));
  expect(() => machine.link(ofLength(6_291_456 - 1000))).toThrow("the limit of 6291456 S-Code instructions");
  machine.link(ofLength(6_291_456 - 1001));
  expect(() => machine.link(ofLength(0))).toThrow("the limit of 6291456 S-Code instructions");
});

describe.concurrent("a link error", () => {
  const statics = (bytes: number) => `character one(${MEGABYTE}), other(${bytes - MEGABYTE})`;
  const value = (bytes: number) => `record r; begin character c(${bytes}) end; infix(r) a, b; a := b`;
  const parameters = (parts: number) => `routine r; import integer k(${parts - 1}); export integer n; begin end;`;

  test.for([
    ["globals and constants exceed the limit of 12 MB", statics, 12 * MEGABYTE],
    ["a value on the stack cannot have over 16384 bytes", value, 16_384],
    ["the parameters of a routine cannot have over 1000 simple parts", parameters, 1000],
  ])("says that %s", async ([message, make, limit]) => {
    expect(await run(make(limit))).toEqual({ status: 0, stdout: "", stderr: "" });
    const stderr = expect.stringMatching(`^simdbg: main.sml: cannot link .*${message}\n$`);
    expect(await run(make(limit + 1))).toEqual({ status: 2, stdout: "", stderr });
  });

  test("ends the plain prompt", async () => {
    const stderr = expect.stringMatching(/^error: .*cannot have over 16384 bytes\n$/);
    expect(await simdbg(["main.sml"], { cwd: folderOf(value(16_385)) })).toEqual({ status: 2, stdout: "", stderr });
  });
});

describe.concurrent("a run", () => {
  test("may nest 2,000 calls of recursive routines", async () => {
    const result = await run(`insert io; routine down; import integer n; begin if n > 1 then down(n - 1) endif end;
      down(2000); outInt(2000, 0); outImage; down(2001)`);
    const stderr = expect.stringMatching(/run-time error: .*nested too deep \(the limit is 2000\)/);
    expect(result).toEqual({ status: 1, stdout: "2000\n", stderr });
  });

  test("ends at a routine of more than 6 MB of WebAssembly", async () => {
    const result = await run(`insert io; record r; begin integer k(4000) end; infix(r) a, b;
      routine large; begin ${"a := b; b := a; ".repeat(50)} end;
      outInt(1, 0); outImage; large`);
    const stderr = expect.stringMatching(/run-time error: .*the limit is 6 MB of WebAssembly, with 20000 locals/);
    expect(result).toEqual({ status: 1, stdout: "1\n", stderr });
  });

  test("is refused a work area of more than 2,025 MB, and keeps the one that it has", async () => {
    const result = await run(`insert io; record bytes; begin integer key; character c(0) end; ref(bytes) area;
      sysroutine("DWAREA") workArea; import size extent; range(0:255) index; export ref() start end;
      area := workArea(size(bytes:${2025 * MEGABYTE}), 1) qua bytes;
      area.key := 7;
      if workArea(size(bytes:${2026 * MEGABYTE}), 1) = none then outInt(area.key, 0); outImage endif`);
    expect(result).toEqual({ status: 0, stdout: "7\n", stderr: "" });
  });
});
