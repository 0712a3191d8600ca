// For the web app's scripts, and those of the offline pages that declare the names they share.

import js from "@eslint/js";
import globals from "globals";

const DECLARING = ["crossdock/reporting/scripts/{near_twins,sheets,unmet_limits}.js"];
const MARKUP_FROM_TEXT = ["innerHTML", "outerHTML", "insertAdjacentHTML", "srcdoc"];

export default [
  {
    files: ["crossdock/app/static/**/*.js", ...DECLARING],
    languageOptions: { globals: globals.browser },
    rules: {
      ...js.configs.recommended.rules,
      eqeqeq: ["error", "always", { null: "ignore" }],
      "no-eval": "error",
      "no-var": "error",
      "prefer-const": "error",
      "no-restricted-properties": [
        "error",
        ...MARKUP_FROM_TEXT.map((property) => ({ property, message: "Users' text stays text: use html()." })),
      ],
    },
  },
  { files: DECLARING, languageOptions: { sourceType: "script" } },
];
