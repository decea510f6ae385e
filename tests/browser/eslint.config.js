import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { files: ["report/assets/*.js"], languageOptions: { sourceType: "script", globals: globals.browser } },
  { files: ["examples/wasm/*.js", "tests/{browser,wasm}/*.js"], languageOptions: { globals: globals.node } },
];
