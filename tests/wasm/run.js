// Cargo's runner for `src/main.rs`. A test that fails prints why, and traps.
import { readFileSync } from "node:fs";

/** @type {(start: number, length: number) => void} */
const print_line = (start, length) => console.log(Buffer.from(memory.buffer, start, length).toString());
const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]), { host: { print_line } });
const { main, memory } = /** @type {{ main: () => number, memory: WebAssembly.Memory }} */ (instance.exports);
process.exitCode = main();
