// Calls the module that `src/exports.rs` describes. It uses nothing of Node's.

/**
 * @typedef {object} Exports
 * @property {WebAssembly.Memory} memory
 * @property {(length: number) => number} validator_input
 * @property {() => 0 | 1 | 2} validator_run
 * @property {() => number} validator_output
 * @property {() => number} validator_output_length
 */

/**
 * Each call has an instance of its own, since an instance never gives memory back.
 *
 * @param {WebAssembly.Module} module
 * @param {Uint8Array} model Part 21 or JSON, perhaps zipped or gzipped.
 * @param {{ name: string, bytes: Uint8Array }} [schema] An EXPRESS file. Without one, the shipped modules are used.
 * @returns {Promise<{ status: 0 | 1 | 2, output: string }>} The findings, or with status 2 the error.
 */
export async function validate(module, model, schema) {
  const wasm = /** @type {Exports} */ ((await WebAssembly.instantiate(module)).exports);
  // Addresses above 2 GiB arrive as negative numbers.
  /** @type {(start: number, length: number) => Uint8Array} */
  const view = (start, length) => new Uint8Array(wasm.memory.buffer, start >>> 0, length);

  const inputs = schema ? [model, new TextEncoder().encode(schema.name), schema.bytes] : [model];
  for (const input of inputs) view(wasm.validator_input(input.length), input.length).set(input);
  const status = wasm.validator_run();
  return { status, output: new TextDecoder().decode(view(wasm.validator_output(), wasm.validator_output_length())) };
}
