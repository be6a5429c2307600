import js from "@eslint/js";

const parsesMarkup = ["innerHTML", "outerHTML", "insertAdjacentHTML"];

export default [
  js.configs.recommended,
  {
    rules: {
      eqeqeq: "error",
      "no-undef": "off", // tsc knows the globals.
      "no-restricted-properties": ["error", ...parsesMarkup.map((property) => ({ property }))],
      "prefer-const": "error",
    },
  },
];
