/** What a program's files hold after input has been undone, or a future dropped. */
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { simdbg } from "../support/command.ts";
import { temporaryFolder } from "../support/folder.ts";

const PROGRAM = `begin ref(Outfile) f; integer i, n;
  f :- new Outfile("results.txt"); f.open(blanks(40)); f.outtext("head"); f.outimage;
  n := 3;
  for i := 1 step 1 until n do begin f.outtext("result"); f.outint(i * 1000, 0); f.outimage end;
  f.close
end`;
const BACK = [":continue", ":reverse-continue", ":until 4"];
const flooding = (file: string) =>
  `begin integer k; for k := 1 step 1 until 3000 do begin ${file}.outtext("flood"); ${file}.outimage end; k := 1 // 0 end`;

async function resultsOf(parameters: string[], inputs: string[]) {
  const cwd = temporaryFolder({ "main.sim": PROGRAM });
  await simdbg(parameters, { cwd, input: inputs.join("\n") });
  return fs.readFileSync(path.join(cwd, "results.txt"), "utf8");
}

test.concurrent.for([
  ["a change in the past", [...BACK, "n := 1", ":continue"], "head\nresult1000\n"],
  ["a line written in the past", [...BACK, 'begin f.outtext("x"); f.outimage; n := 0 end'], "head\nx\n"],
  ["closing in the past", [...BACK, 'begin f.outtext("x"); f.close end'], "head\nx\n"],
  ["only looking at the past", [...BACK, "n"], "head\nresult1000\nresult2000\nresult3000\n"],
  ["input that is undone", [":until 4", flooding("f"), ":continue"], "head\nresult1000\nresult2000\nresult3000\n"],
])("%s leaves the file as the run has written it", async ([, inputs, results]) => {
  expect(await resultsOf(["main.sim"], inputs)).toBe(results);
});

test.concurrent("so does input that is undone without a program", async () => {
  const opening = ["ref(Outfile) g;", 'g :- new Outfile("results.txt")', "g.open(blanks(9))"];
  expect(await resultsOf([], [...opening, flooding("g"), 'g.outtext("last")', "g.close"])).toBe("last\n");
});
