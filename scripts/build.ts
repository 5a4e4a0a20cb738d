/** Builds everything into dist/. */
import { buildWasm } from "./build-wasm.ts";

buildWasm();
