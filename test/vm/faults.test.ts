import { expect, test } from "vitest";
import { createMachine } from "../../src/vm/machine.ts";
import { Abandon, Halt, LinkError } from "../../src/vm/types.ts";
import { LEVELS, lineOf, load, SHOW, scode, simuletta } from "./support.ts";

const DECLARATIONS =
  `record node; begin integer key; character more(0) end; ref(node) p; integer a(4), zero; label place;
  profile shape; import integer n end; entry(shape) chosen; sysroutine("ABSENT") absent; end;`.replace("\n", " ");

test.for([
  ["p.key := 1", "none"],
  ["show(p.key)", "none"],
  ["a(3000000) := 1", "address"],
  ["a(-3000000) := 1", "address"],
  ["show(a(400000000))", "address"],
  ["p := p + size(node:70000); p.key := 1", "address"],
  ["p := p - size(node:70000); p.key := 1", "address"],
  ["p := p + size(node:100000000); zeroarea(p, p + size(node:100))", "address"],
  ["p := p + size(node:24000000); p.key := 1", "address"],
  ["goto place", "nowhere"],
  ["call shape(chosen)(1)", "nobody"],
  ["absent", "missing-routine"],
  ["show(1 / zero)", "integer-division"],
])("%s is the fault %s, with its line", ([statement, fault]) => {
  for (const level of ["plain", "statements"] as const) {
    const { machine, run } = load(
      simuletta(`begin ${SHOW} ${DECLARATIONS}\nshow(0);\n${statement};\nshow(1) end`),
      level,
    );
    const outcome = run();
    expect(outcome).toMatchObject({ kind: "fault", fault });
    expect(lineOf(machine, outcome.chain[0])).toBe(3);
  }
});

const NESTED = simuletta(`begin ${SHOW}
  routine inner; import integer n; begin integer twice; twice := n + n;
    show(twice) end;
  routine outer; import integer n; begin
    inner(n + 1) end;
  outer(20) end`);

test.for(LEVELS)("a fault has its chain of calls at the level %s, inlined or not", (level) => {
  const { machine, run } = load(NESTED, level);
  const cause = new Error("no room");
  machine.defineRoutines({
    SHOW: () => {
      throw cause;
    },
  });
  const outcome = run();
  expect(outcome).toMatchObject({ fault: "system", message: "no room", cause });
  expect(outcome.chain.map((frame) => `${frame.routine} ${lineOf(machine, frame)}`)).toEqual([
    "inner 3",
    "outer 5",
    "undefined 6",
  ]);
  const values = outcome.chain.flatMap(({ variables }) => variables.map(({ address }) => machine.memory.word(address)));
  expect(values).toEqual(level === "plain" ? [] : [21, 42, 20]);
});

test("a system routine can finish the run, or abandon it", () => {
  const { machine, run } = load(NESTED);
  const throwing = (thrown: unknown) => () => {
    throw thrown;
  };
  machine.defineRoutines({ SHOW: throwing(new Halt(3)) });
  expect(run()).toEqual({ kind: "finished", status: 3 });
  machine.defineRoutines({ SHOW: throwing(new Abandon("enough")) });
  expect(run).toThrow("enough");
});

test("endless recursion through a routine's address is a fault", () => {
  const program = simuletta(`begin profile shape; end; entry(shape) self;
    body(shape) again; begin call shape(self) end;
    self := entry(again); again end`);
  expect(load(program).run()).toMatchObject({ fault: "recursion" });
});

test("a selector outside a switch is a fault", () => {
  const program = scode('pushc c-int "2" switch T40 #2 sdest T40 #0 sdest T40 #1');
  expect(load(program).run()).toMatchObject({ fault: "switch", chain: [{ index: 3 }] });
});

test("a module that cannot be linked leaves the machine as it was", () => {
  const machine = createMachine();
  const [, orphan] = simuletta("begin insert other; integer n; n := 1 end", { other: "module other begin end" });
  expect(() => machine.link(orphan)).toThrow(LinkError);
  expect(() => machine.link(orphan)).toThrow("module other is not linked");
  expect(() => machine.link(scode("", "local T32 LREAL rep #65535")[0])).not.toThrow();
  const huge = scode(
    'record T33 attr T34 LREAL rep #65535 endrecord const T35 T33 rep #200 c-record T33 attr T34 LREAL c-lreal "0" endrecord',
  );
  expect(() => machine.link(huge[0])).toThrow("globals and constants exceed the limit");
  const { run, shown, main } = load(NESTED, "plain", {}, machine);
  run();
  expect([main.number, shown]).toEqual([1, [42]]);
});

test("an expression that is too large for one function is a fault when it is reached", () => {
  const record =
    'record T40 attr T41 INT rep #4000 endrecord const T42 T40 c-record T40 attr T41 INT c-int "1" endrecord';
  const program = scode(`${record} ${"pushv T42 ".repeat(6)} popall 6`);
  expect(load(program).run()).toMatchObject({ fault: "too-large", message: expect.stringContaining("20000 locals") });
});

test.for(LEVELS)("a system routine that has been called often still gives results and faults (%s)", (level) => {
  const { machine, run, shown } = load(
    simuletta(`begin ${SHOW} sysroutine("HALF") half; import long real x; export long real y end; integer i, sum;
      repeat while true do i := i + 1; sum := sum + (half((i + i) qua long real) qua integer);
        if i = 5000 then show(sum) endif endrepeat end`),
    level,
  );
  machine.defineRoutines({
    HALF: (x) => {
      if (x > 12_000) throw new Error("too much");
      return x / 2;
    },
  });
  const outcome = run();
  expect([shown, outcome.message, lineOf(machine, outcome.chain[0])]).toEqual([[12_502_500], "too much", 2]);
});

test("the host is asked only for the square roots that do not exist", () => {
  const { machine, run, shown } = load(
    simuletta(`begin ${SHOW} sysroutine("SQROOT") root; import long real x; export long real y end;
      show(root(49.0&&0) qua integer); show(root(-1.0&&0) qua integer) end`),
  );
  machine.defineRoutines({ SQROOT: () => -99 });
  run();
  expect(shown).toEqual([7, -99]);
});
