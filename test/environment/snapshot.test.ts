import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { unitsOf } from "../../src/environment/byte-strings.ts";
import { FileType } from "../../src/environment/files/data-set.ts";
import { FileTable } from "../../src/environment/files/file-table.ts";
import { NodeHost } from "../../src/environment/node-host.ts";
import { temporaryFolder } from "../support/folder.ts";

test("open files go on from a snapshot any number of times, even after they were closed", () => {
  const lines = Array.from({ length: 30_000 }, (_, number) => String(number));
  const cwd = temporaryFolder({ input: lines.join("\r\n") });
  const files = new FileTable(new NodeHost({ cwd }));
  const source = files.open("input", FileType.infile, "", 8);
  const target = files.open("output", FileType.outfile, "", 8);
  const image = new Uint8Array(8);
  const copy = (count) => {
    for (let line = 0; line < count; line++) {
      const { filled } = files.get(source).readImage(image);
      files.get(target).writeImage(unitsOf(image.subarray(0, filled)), image.length, 1);
    }
  };

  copy(12_345);
  const snapshot = files.snapshot();
  for (let round = 0; round < 3; round++) {
    files.restore(snapshot);
    copy(lines.length - 12_345);
    files.close(source, "");
    files.close(target, "");
    expect(readFileSync(join(cwd, "output"), "utf8")).toBe(`${lines.join("\n")}\n`);
  }
});
