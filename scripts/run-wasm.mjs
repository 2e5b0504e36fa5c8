#!/usr/bin/env -S node --stack-size=500
// Runs the `main` of a module built for wasm32-unknown-unknown. Rust has no output there, so a test
// that fails shows only as a trap, whose stack names it. A module may import `write` to print.
// The stack is the 500 KiB that docs/limits.md says are enough.
import { readFileSync } from "node:fs";

Error.stackTraceLimit = 24;
const write = (stream, start, length) => {
  const bytes = new Uint8Array(instance.exports.memory.buffer, start >>> 0, length).slice();
  (stream === 1 ? process.stdout : process.stderr).write(bytes);
};
const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]), { host: { write } });
process.exitCode = instance.exports.main(0, 0);
