import { setFlagsFromString } from "node:v8";

/** Each flag is put back afterwards, since V8 rejects every code cache that was made under other flags. */
export function withFlags<Result>(flags: Readonly<Record<string, boolean>>, work: () => Result): Result {
  const set = (isWanted: boolean): void => {
    for (const [flag, isOn] of Object.entries(flags)) setFlagsFromString(`--${isOn === isWanted ? "" : "no-"}${flag}`);
  };
  set(true);
  try {
    return work();
  } finally {
    set(false);
  }
}

/** Runs a pass of a compiler. V8 would spend longer inlining its functions than that ever saves. */
export function asCompilerPass<Result>(pass: () => Result): Result {
  return withFlags({ "turbo-inlining": false }, pass);
}
