import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ModuleBuilder } from "../../src/scode/builder.ts";
import { decode } from "../../src/scode/decode.ts";
import { disassemble, listInstructions } from "../../src/scode/disassemble.ts";
import { encode } from "../../src/scode/encode.ts";
import { interfaceOf } from "../../src/scode/module.ts";
import { MAX_SYMBOLS } from "../../src/scode/reader.ts";
import { INSTRUCTIONS, symbolOf } from "../../src/scode/table.ts";
import { INT } from "../../src/scode/types.ts";
import { verify } from "../../src/scode/verify.ts";
import { assemble, EVERYTHING, mainProgram } from "./assemble.ts";

const modulesOf = (bytes: Uint8Array) => decode(bytes).flatMap((program) => program.modules);
const listing = (bytes: Uint8Array) => listInstructions(modulesOf(bytes).at(-1));

test("the symbols fill the codes from 1 to 154, as in the definition's appendix", () => {
  expect(new Set(Array.from({ length: 154 }, (_, code) => symbolOf(code + 1))).size).toBe(154);
  expect([0, 1, 66, 98, 130, 154, 155].map(symbolOf)).toEqual([
    undefined,
    "record",
    "rshiftl",
    "add",
    "program",
    "stmt",
    undefined,
  ]);
  expect([...mainProgram('pushc c-int "7" push T40:x')].slice(6)).toEqual([
    131, 81, 13, 1, 55, 80, 0, 0, 0, 40, 1, 120, 132,
  ]);
});

test("every instruction is decoded, verified and encoded to the same bytes", () => {
  const bytes = assemble(EVERYTHING);
  const modules = modulesOf(bytes);
  const used = new Set(modules.flatMap(({ code }) => code.map(({ op }) => op)));
  expect([...used].sort()).toEqual(Object.keys(INSTRUCTIONS).sort());
  verify(modules);
  expect(encode(decode(bytes))).toEqual(bytes);
});

test("a file cut anywhere inside a program is refused at the place where it ends", () => {
  const bytes = assemble(EVERYTHING.slice(EVERYTHING.indexOf('program "main"')));
  for (let length = 0; length < bytes.length; length++) {
    expect(() => decode(bytes.subarray(0, length))).toThrow(`byte ${length}: the file ends where`);
  }
});

test.each([
  ["200", "byte 7: expected an instruction or endprogram, found the unused code 200"],
  ["pushc add", "byte 8: expected a value, found add"],
  ["compare add", "byte 8: expected a relation, found add"],
  ['pushc c-int "12x"', 'byte 9: "12x" is not a 32-bit integer'],
  ['pushc c-int "2147483648"', "is not a 32-bit integer"],
  ['pushc c-int "2R12"', "is not a 32-bit integer"],
  ['pushc c-real "1.2.3"', "is not a real literal"],
  ["pushc c-dot T40 onone", "expected c-aaddr or c-gaddr after c-dot"],
  ["push #0 #0", "byte 10: a tag is greater than zero"],
  ["mcall 9", "byte 7: no macro module defines macro 9"],
  [`pushc ${"c-record T40 attr T41 T40 ".repeat(201)}`, "record values nest deeper than the limit of 200"],
])("damage is refused with its byte and rule: %#", (code, message) => {
  expect(() => decode(mainProgram(code))).toThrow(message);
});

test("a file of too many symbols is refused at the first that is over", () => {
  const start = mainProgram("const T40 BOOL").subarray(0, -1);
  const bytes = Buffer.concat([start, Buffer.alloc(MAX_SYMBOLS, assemble("true"))]);
  expect(() => decode(bytes)).toThrow(`byte ${bytes.length - 3}: the file has more symbols than the limit of 4000000`);
});

test("literals have the definition's forms", () => {
  const code = 'pushc c-int "16RFFFFFFFF" pushc c-int "8R-17" pushc c-real "-.5&+2" pushc c-lreal "&3"';
  expect(modulesOf(mainProgram(code))[0].code.map(({ value }) => value.value)).toEqual([-1, -15, -50, 1000]);
});

describe("macros", () => {
  const withMacro = (body: string, code: string) =>
    assemble(`program "" macro module "m" "1" macro 1 1 known "it" ${body} endmacro endmodule endprogram
              program "" main ${code} endprogram`);

  test("a call is replaced by the body, with parameters that may be parts of instructions", () => {
    const bytes = withMacro("mark 2 pushc c-int mpar 1 mark 1 neg", 'mcall 1 3 "42" pop');
    expect(listing(bytes)).toEqual(['pushc c-int "42"', "neg", "pop"]);
  });

  test("endless recursion meets a limit", () => {
    expect(() => decode(withMacro("mark 4 mcall 1 1 0 mark 1 eval", "mcall 1 1 0"))).toThrow(
      "deeper than the limit of 64",
    );
    expect(() =>
      decode(withMacro("mark 2 info 200 mpar 1 mark 3 mcall 1 200 mpar 1", `mcall 1 "${"x".repeat(200)}"`)),
    ).toThrow(/limit/);
  });

  test("all calls together expand to at most 4 MB", () => {
    // A body of 256 bytes: the instruction, the length of its string, and the string.
    const calls = (count: number) => withMacro("mark 2 info 254 mpar 1", `mcall 1 "${"x".repeat(254)}" `.repeat(count));
    expect(() => decode(calls(2 ** 14))).not.toThrow();
    expect(() => decode(calls(2 ** 14 + 1))).toThrow("expand to more than the limit of 4194304 bytes");
  });

  test("a parameter that the macro lacks is refused", () => {
    expect(() => decode(withMacro("mpar 2", ""))).toThrow("macro it has no parameter 2");
  });
});

describe("a built module", () => {
  function library() {
    const builder = new ModuleBuilder("module", "Library");
    const [record, attribute, profile, body] = ["Pair", "left", "Twice", "Twice"].map((name) => builder.tag(name));
    builder.head({
      op: "record",
      tag: record,
      attributes: [{ tag: attribute, quantity: { type: INT } }],
      alternatives: [],
    });
    builder.head({ op: "profile", tag: profile, imports: [] });
    builder.head({ op: "routinespec", tag: body, profile });
    builder.emit({ op: "routine", tag: body, profile });
    builder.op("endroutine");
    return builder.finish();
  }

  test("keeps its names through the encoding, and is inserted by them", () => {
    const [decoded] = modulesOf(encode([{ head: "test", modules: [library()] }]));
    const builder = new ModuleBuilder("main", "main");
    const inserted = builder.insert(interfaceOf(decoded));
    builder.call(inserted.routine("TWICE"));
    builder.emit({ op: "access", object: 1, tag: inserted.tag("pair.left") });
    builder.op("pop");
    const main = builder.finish();
    verify([decoded, main]);
    expect(disassemble([{ head: "test", modules: [main] }], () => decoded)).toEqual([
      'program "test"',
      "main",
      '     0  insert "Library" "?" "?" T32 T35',
      "     1  precall T34:Twice",
      "     2  call T35:Twice",
      "     3  access 1 T33:left",
      "     4  pop",
      "endprogram",
    ]);
  });

  test("reuses the lowest free jump index", () => {
    const builder = new ModuleBuilder("main", "main");
    const [first, second] = [builder.fjump(), builder.bdest(), builder.fjump("eq")];
    builder.bjump(second);
    builder.fdest(first);
    expect([builder.fjump(), builder.fjump(), builder.fjump()]).toEqual([1, 2, 4]);
  });

  test("keeps every real exactly", () => {
    const property = fc.property(fc.double({ noNaN: true }), (value) => {
      const builder = new ModuleBuilder("main", "main");
      builder.pushc({ op: "c-lreal", value });
      expect(modulesOf(encode([{ head: "", modules: [builder.finish()] }]))[0].code[0].value.value).toBe(value);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test.each([
    [{ op: "push", tag: 65_536 }, "room for 65535 tags"],
    [{ op: "stmt", line: 70_000 }, "at most 65535, and this is 70000"],
    [{ op: "fjump", index: 256 }, "at most 255, and this is 256"],
  ])("is refused where the encoding has no room for %j", (instruction, message) => {
    const builder = new ModuleBuilder("main", "main");
    builder.emit(instruction);
    expect(() => encode([{ head: "", modules: [builder.finish()] }])).toThrow(message);
  });
});
