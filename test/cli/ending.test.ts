/** A thread ends cleanly while V8 is still optimising one of its functions. */
import path from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { ROOT, runProcess, SIMDBG } from "../support/command.ts";
import { temporaryFolder } from "../support/folder.ts";

/** Starts a delayed job that allocates. The flags are put back, so that the command's code caches are used. */
const LATE_JOB = `const { setFlagsFromString } = require("node:v8");
  setFlagsFromString("--allow-natives-syntax");
  const optimise = new Function("f", '%PrepareFunctionForOptimization(f); f(); %OptimizeFunctionOnNextCall(f, "concurrent"); f()');
  setFlagsFromString("--no-allow-natives-syntax --concurrent-recompilation-delay=0");
  optimise(new Function('const s = "xy";' + ("globalThis.kept = s" + "+s".repeat(49) + ";").repeat(100)));`;

/** Garbage makes V8 lower its heap's limit. */
const litter = (count) => `for (let n = 0; n < ${count}; n++) globalThis.kept = new Array(100);`;

const cwd = temporaryFolder({
  "litter-first.cjs": `${LATE_JOB} ${litter(3000)}`,
  "litter-last.cjs": `${LATE_JOB} process.on("exit", () => { ${litter(30_000)} });`,
  "engine.cjs": `const { isMainThread, MessagePort } = require("node:worker_threads");
    if (!isMainThread) {
      ${LATE_JOB}
      const { postMessage } = MessagePort.prototype;
      MessagePort.prototype.postMessage = function (message, transfers) {
        if (message.kind === "reply" && !message.reply) globalThis.kept = new ArrayBuffer(15 * 2 ** 20);
        postMessage.call(this, message, transfers);
      };
    }`,
  "hello.sim": 'begin outtext("hello"); outimage end',
  "quiet.sml": "begin integer n; n := 1 end",
  "user.mjs": `import { run } from "${pathToFileURL(path.join(ROOT, "dist/index.mjs"))}";
    console.log(run("hello.sim").output); process.exit();`,
});

test.concurrent.for([
  ["a run of Simula", "litter-last", [SIMDBG, "run", "hello.sim"], "hello"],
  ["a run of Simuletta", "litter-first", [SIMDBG, "run", "quiet.sml"], ""],
  ["a program that calls run", "litter-last", ["user.mjs"], "hello"],
  ["the debugger", "engine", [SIMDBG, "hello.sim"], "Stopped"],
])("%s ends", async ([, preload, command, output]) => {
  const options = ["--concurrent-recompilation-delay=1000", "--require", `./${preload}.cjs`];
  const result = await runProcess(process.execPath, [...options, ...command], { cwd, timeout: 20_000 });
  expect(result).toEqual({ status: 0, stdout: expect.stringContaining(output), stderr: "" });
});
