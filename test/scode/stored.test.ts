/** Files that an earlier build compiled. They stand for users' files, so they are never made again. */
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { fixture, simdbg } from "../support/command.ts";

const cwd = fixture("stored");

test.concurrent.for(fs.readdirSync(cwd).filter((file) => file.endsWith(".scd")))("%s still runs", async (file) => {
  const stdout = fs.readFileSync(path.join(cwd, file.replace(/scd$/, "out")), "utf8");
  expect(await simdbg(["run", file], { cwd })).toEqual({ status: 0, stdout, stderr: "" });
});
