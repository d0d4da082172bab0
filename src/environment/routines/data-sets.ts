/** File handling (Environment Interface, chapter 7). */
import { fromCharacters, toCharacters } from "../../source/characters.ts";
import type { Caller, Routines } from "../caller.ts";
import { isAccessMode } from "../files/access.ts";
import { GREATEST_LOCATION } from "../files/positioned.ts";
import { Refusal, Status } from "../status.ts";

const LINES_PER_PAGE = 60;
const MOST_LINES_AT_ONCE = 1_000_000;
const FORM_FEED = "\f";
const STANDARD_DATA_SETS = ["sysin", "sysout", "systrace"];

export function dataSetRoutines(caller: Caller): Routines {
  const { files } = caller.state;
  const name = (address: number, length: number): string => fromCharacters(caller.characters(address, length));

  return caller.refusable({
    LOOKUP: (object, offset, length) => files.lookUp(name(object + offset, length)),
    OPFILE: (object, offset, length, type, actionObject, actionOffset, actionLength, imageLength) => {
      const actions = caller.characters(actionObject + actionOffset, actionLength);
      return files.open(name(object + offset, length), type, actions, imageLength);
    },
    CLFILE: (key, object, offset, length) => files.close(key, caller.characters(object + offset, length)),
    // Ours: whether an action is known.
    ACCESS: (object, offset, length) => Number(isAccessMode(caller.characters(object + offset, length))),
    GDSNAM: (key, object, offset, length) => caller.fill(object + offset, length, toCharacters(files.get(key).name)),
    GDSPEC: (code, object, offset, length) => caller.fill(object + offset, length, STANDARD_DATA_SETS[code - 1] ?? ""),

    INIMAG: (key, object, offset, length) => {
      const { filled, status } = files.forReading(key).readImage(caller.bytes(object + offset, length));
      if (status !== 0) caller.setStatus(status);
      return filled;
    },
    OUTIMA: (key, object, offset, length) =>
      files.get(key).writeImage(caller.stripped(object + offset, length), length, 1),
    BREAKO: (key, object, offset, length) => files.get(key).writePart(caller.characters(object + offset, length)),
    PRINTO: (key, object, offset, length, spacing) => {
      if (spacing < 0 || spacing > MOST_LINES_AT_ONCE) {
        throw new Refusal(Status.impossible, `the limit is ${MOST_LINES_AT_ONCE} lines forwards at a time`);
      }
      const dataSet = key === 0 ? files.console : files.get(key);
      dataSet.writeImage(caller.stripped(object + offset, length), length, spacing);
    },
    NEWPAG: (key) => files.get(key).writePart(FORM_FEED),
    GETLPP: (key) => (key !== 0 && files.get(key).isConsole ? -1 : LINES_PER_PAGE),

    INBYTE: (key) => {
      const byte = files.forReading(key).readByte();
      return byte < 0 ? caller.setStatus(Status.endOfFile) : byte;
    },
    OUTBYT: (key, byte) => files.get(key).writeByte(byte),

    LOCATE: (key, location) => files.get(key).locate(location),
    DELETE: (key) => Number(files.get(key).deleteImage()),
    // After a read past the end, callers ask this to learn why, and take any status that is left for a new failure.
    LSTLOC: (key) => {
      caller.setStatus(0);
      return files.get(key).lastLocation();
    },
    // A file that is closed has key 0, and no locations.
    MAXLOC: (key) => (key === 0 ? 0 : GREATEST_LOCATION),
    CHKPNT: (key) => {
      files.get(key).flush();
      return 1;
    },
    // Locks do not keep other programs out, so one that may be waited for is always granted.
    LOCKFI: (_key, timeLimit) => (timeLimit > 0 ? 0 : -1),
    UNLOCK: (key) => files.get(key).flush(),
  });
}
