import { expect, test } from "vitest";
import { encode } from "../../src/scode/encode.ts";
import { compile, complaints } from "./compile.ts";

const times = (count: number, piece: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => piece(index)).join("");
const chain = (count: number, file: (index: number) => string) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`m${index}`, file(index)]));

/** Each makes a program of a size, with its other files. */
const SHAPES: [string, number, (size: number) => [string, Record<string, string>?]][] = [
  ["parentheses", 200, (n) => [`integer k; k := ${"(".repeat(n)}1${")".repeat(n)}`]],
  ["signs", 200, (n) => [`integer k; k := ${"- ".repeat(n)}k`]],
  ["statements", 200, (n) => [`boolean b; ${"if b then ".repeat(n)}${"endif ".repeat(n)}`]],
  ["types", 200, (n) => [`${"name(".repeat(n)}integer${")".repeat(n)} deep;`]],
  ["operators", 1000, (n) => [`integer k; k := k${" + k".repeat(n)}`]],
  ["conditions", 1000, (n) => [`boolean b; if b${" and b".repeat(n)} then endif`]],
  ["attributes", 1000, (n) => [`record r; begin ref(r) a end; ref(r) p; p := p${".a".repeat(n)}`]],
  ["prefixes", 100, (n) => [times(n, (i) => `record r${i} ${i ? `: r${i - 1}` : ""} begin end `)]],
  [
    "records within records",
    100,
    (n) => [times(n, (i) => `record r${i} begin ${i < n - 1 ? `infix(r${i + 1}) a` : ""} end `)],
  ],
  [
    "macros",
    100,
    (n) => [`${times(n, (i) => `macro m${i}(0) begin ${i ? `m${i - 1}()` : ""} endmacro `)} m${n - 1}()`],
  ],
  ["includes", 32, (n) => ["\n%insert m0\n", chain(n, (i) => (i < n - 1 ? `%insert m${i + 1}` : ""))]],
  ["the number of includes", 10_000, (n) => ["\n%insert empty\n".repeat(n), { empty: "" }]],
  [
    "inserts",
    100,
    (n) => ["insert m0", chain(n, (i) => `module m${i} begin ${i < n - 1 ? `insert m${i + 1}` : ""} end`)],
  ],
  ["case values", 4096, (n) => [`case 1:${n} (1) when 1: endcase`]],
  ["repetitions", 2 ** 24, (n) => [`character c(${n})`]],
  ["repeated arguments", 255, (n) => [`routine r; import integer k(999); begin end; r((1${", 1".repeat(n - 1)}))`]],
];

test.for(SHAPES)("%s go up to %i, and no further", ([, limit, make]) => {
  const run = (size: number) => {
    const [text, files] = make(size);
    return complaints(`begin ${text} end`, files);
  };
  expect(run(limit)).toEqual([]);
  expect(run(limit + 1)).toEqual([expect.stringContaining(`the limit of ${limit}`)]);
});

test.for([
  ["a macro that calls itself", "macro M(0) begin M() endmacro M()", 100],
  ["a macro that doubles its argument", "macro M(1) begin M(% %1 %1 %) endmacro M(x)", 1_000_000],
  ["a long text", "a b ".repeat(500_000), 1_000_000],
  ["a macro that is its own argument", "macro M(1) begin %1(%1) endmacro M(M)", 1_000_000],
  ["mnemonics that double", `define a0 = 1 ${times(40, (i) => `, a${i + 1} = a${i} a${i}`)}`, 1_000_000],
])("%s ends at a limit", ([, text, limit]) => {
  expect(complaints(`begin ${text} end`)).toEqual([expect.stringContaining(`the limit of ${limit}`)]);
});

test("included text has a limit", () => {
  const large = `--${"x".repeat(2 ** 22)}`;
  expect(complaints(`begin${"\n%insert large".repeat(4)}\nend`, { large })).toEqual([
    expect.stringContaining("the limit of 16777216 characters"),
  ]);
});

test("errors stop at their limit", () => {
  const found = complaints(`begin ${"undeclared := 1;".repeat(1000)} end`);
  expect(found).toHaveLength(101);
  expect(found.at(-1)).toContain("more than 100 errors");
});

test("long chains of branches do not nest, and fit S-Code's jump indices", () => {
  const branches = times(1000, (i) => `elsif k = ${i} then goto out `);
  const groups = times(1000, (i) => `when ${i}: k := 1 `);
  const { modules } = compile(
    `begin routine r; import integer k; begin if k < 0 then ${branches} endif case 0:999 (k) ${groups} endcase out: end end`,
  );
  expect(encode([{ head: "test", modules: [modules[0].module] }]).length).toBeGreaterThan(10_000);
});
