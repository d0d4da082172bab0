import fs from "node:fs";
import path from "node:path";
import { SIMDBG } from "./command.ts";
import { temporaryFolder } from "./folder.ts";

const NOBODY = 65_534;

/**
 * A folder of files, and a script for Node that is the command, run by a user whom the files' modes bind.
 *
 * The superuser may read anything, so its process becomes nobody's once Node has started. The clone and TMPDIR may be
 * closed to that user, so the files and a copy of the command then lie in /tmp.
 */
export function unprivileged(files: Record<string, string>): { cwd: string; command: string } {
  if (process.getuid?.() !== 0) return { cwd: temporaryFolder(files), command: SIMDBG };
  const entry = `process.setgid(${NOBODY}); process.setuid(${NOBODY}); require("./simdbg.js");`;
  const cwd = temporaryFolder({ ...files, "dist/unprivileged.js": entry }, "/tmp");
  const built = path.dirname(SIMDBG);
  for (const name of fs.readdirSync(built).filter((name) => /\.(js|json|cache|bin)$/.test(name))) {
    fs.copyFileSync(path.join(built, name), path.join(cwd, "dist", name));
  }
  for (const name of ["", ...fs.readdirSync(cwd, { recursive: true })]) fs.chmodSync(path.join(cwd, name), 0o755);
  return { cwd, command: path.join(cwd, "dist/unprivileged.js") };
}
