import { createServer, type Socket } from "node:net";
import { codeOf, reasonOf } from "../src/source/node-io.ts";
import { Connection } from "./connection.ts";
import { Session } from "./session.ts";

const LOOPBACK = "127.0.0.1";
/** A write that fails with one of these says only that the client has left. */
const CLIENT_GONE = new Set(["EPIPE", "ECONNRESET"]);

interface AdapterOptions {
  /** Listens on this loopback port instead of using the standard streams; 0 picks a free one. */
  readonly port?: number;
}

/** Serves the Debug Adapter Protocol, and gives the exit status. */
export function serveAdapter(options: AdapterOptions = {}): Promise<number> {
  return options.port === undefined ? serveStandardStreams() : servePort(options.port);
}

async function serveStandardStreams(): Promise<number> {
  let unwritten: string | undefined;
  process.stdout.once("error", (error) => {
    if (!CLIENT_GONE.has(codeOf(error))) unwritten = `cannot write the output: ${reasonOf(error)}`;
  });
  const problem = (await new Session(new Connection(process.stdin, process.stdout)).serve()) ?? unwritten;
  process.stdin.destroy();
  if (problem === undefined) return 0;
  complain(problem);
  return 2;
}

/** Each connection is a session of its own. The server lasts until it is interrupted. */
function servePort(port: number): Promise<number> {
  const server = createServer({ noDelay: true, allowHalfOpen: true }, (socket) => void serveSocket(socket));
  return new Promise((resolve) => {
    server.on("error", (error: NodeJS.ErrnoException) => {
      complain(`cannot listen on port ${port}: ${error.code === "EADDRINUSE" ? "it is in use" : error.message}`);
      resolve(2);
    });
    server.listen(port, LOOPBACK, () => {
      const address = server.address();
      if (typeof address !== "object" || address === null) return;
      process.stderr.write(`simdbg dap: listening on ${address.address}:${address.port}\n`);
    });
  });
}

async function serveSocket(socket: Socket): Promise<void> {
  const problem = await new Session(new Connection(socket, socket)).serve();
  if (problem !== undefined) complain(problem);
  socket.destroySoon();
}

function complain(problem: string): void {
  process.stderr.write(`simdbg dap: ${problem}\n`);
}
