/** Compiles Simula text as the command does, with files that exist only in memory. */
import path from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { loadProgram } from "../../../src/program/load.ts";
import { openImage } from "../../../src/program/node-files.ts";
import { ROOT } from "../../support/command.ts";

export const image = openImage(pathToFileURL(path.join(ROOT, "dist/image.bin")));

function memoryFiles(texts) {
  return {
    read(file) {
      const content = texts[path.relative("/project", file)];
      return content === undefined ? { reason: "there is no such file" } : Buffer.from(content);
    },
    list: (folder) => (folder === "/project" ? Object.keys(texts).sort() : []),
  };
}

export function compile(source, { dialect = "standard", files = {} } = {}) {
  const all = memoryFiles({ ...files, "main.sim": source });
  return loadProgram({ program: "main.sim", cwd: "/project", dialect, files: all, image, allowModule: true });
}

export function wording({ severity, message, hint }) {
  return `${severity}: ${message}${hint ? ` (${hint})` : ""}`;
}

/** Checks that the diagnostics are exactly those that «» marks, and that they say what `expected` holds. */
function expectDiagnostics(diagnostics, marked, expected) {
  const places = [...marked.matchAll(/«(.*?)»/gs)].map((mark, index) => [mark.index - 2 * index, mark[1]]);
  const words = [expected].flat();
  expect(diagnostics.map(wording)).toEqual(words.map((part) => expect.stringContaining(part)));
  expect(diagnostics.map(({ span }) => [span.start, span.file.text.slice(span.start, span.end)])).toEqual(places);
}

export function unmarked(marked) {
  return marked.replace(/[«»]/g, "");
}

/**
 * One test for each entry, whose key is a block's contents. It must compile unless an error is expected. A value that
 * does not start with "warning" is part of an error.
 */
export function diagnoses(table, { declarations = "", whole = false, ...options } = {}) {
  test.for(Object.entries(table))("%s", ([contents, expected]) => {
    const marked = whole ? contents : `begin ${declarations}\n${contents}\nend`;
    const { diagnostics, program } = compile(unmarked(marked), options);
    expectDiagnostics(diagnostics, marked, expected);
    expect(program !== undefined).toBe([expected].flat().every((words) => words.startsWith("warning")));
  });
}

export function accepts(sources, options = {}) {
  diagnoses(Object.fromEntries(sources.map((source) => [source, []])), options);
}
