import { Invalid, type FieldType } from "../contracts/contract";
import { storedAsJson } from "../shared/json-form";
import { richTextLiquid } from "./liquid";
import { treeToHtml } from "./to-html";
import { isSafeLink, linesOf, plainText, readTree, type Tree } from "./tree";

export const richText: FieldType<Tree> = {
  label: "Rich text",
  translation: {},
  graphql: { type: "RichTextValue" },
  takesDefault: false,
  parse(input) {
    const tree = readTree(input) ?? new Invalid("This isn't rich text. Clear it and write it again.");
    return tree instanceof Invalid || tree.children.length > 0 ? tree : null;
  },
  stored: storedAsJson("rich_text_field"),
  validations: {
    inputs: [],
    check({ children }) {
      const unsafe = children
        .flatMap(linesOf)
        .flat()
        .find((node) => node.type === "link" && !isSafeLink(node.url));
      return (
        unsafe &&
        `The link on “${plainText([unsafe])}” must start with https://, mailto:, tel: or /. Change or remove it.`
      );
    },
  },
  toPublic: (tree) => ({ html: treeToHtml(tree) }),
  summarize: ({ children }) => children.flatMap(linesOf).map(plainText).join(" ").replaceAll(/\s+/g, " ").trim(),
  liquid: richTextLiquid,
};
