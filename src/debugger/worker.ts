/** The thread that a `DebuggerClient` starts. It never returns to its event loop. */
import { receiveMessageOnPort, workerData } from "node:worker_threads";
import { nodeFiles, openImage } from "../program/node-files.ts";
import { awaitOptimiser } from "../source/node-optimiser.ts";
import { Channel, type Port } from "./engine/channel.ts";
import { Engine } from "./engine/engine.ts";
import type { WorkerSetup } from "./node-thread.ts";

const { port, signals } = workerData as WorkerSetup;
const connection: Port = {
  send: (message) => port.postMessage(message),
  receive: () => receiveMessageOnPort(port)?.message,
};
const resources = { files: nodeFiles, image: openImage(), cwd: process.cwd(), exit };
new Engine(new Channel(connection, signals), resources).run();

function exit(answer: () => void): never {
  // The client ends this thread as soon as it has the answer.
  awaitOptimiser();
  answer();
  process.exit();
}
