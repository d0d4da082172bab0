/** Milliseconds that only go forwards. A thread's first use of `performance` would load several of Node's modules. */
export function milliseconds(): number {
  return process.uptime() * 1000;
}
