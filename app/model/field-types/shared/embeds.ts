import type { ValidationInput } from "../contracts/contract";

export const embedsInput: ValidationInput = {
  key: "embeds",
  label: "Allow scripts and embeds",
  kind: "flag",
  helpText: "For a booking form, a style block or a script that your theme's own code prints.",
  warning:
    "What is entered here will run on your store, unchecked. A harmful script can read what shoppers type. The app's own blocks and previews still leave it out.",
};
