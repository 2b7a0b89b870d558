import { Invalid, type FieldType } from "../contracts/contract";
import { storedAsJson } from "../shared/json-form";
import { isSafeLink, readLink } from "../shared/read-link";
import { richTextLiquid } from "./liquid";
import { treeToHtml } from "./to-html";
import { linesOf, plainText, readTree, type Tree } from "./tree";

function withText(tree: Tree | undefined): Tree | Invalid | null {
  if (!tree) return new Invalid("This isn't rich text. Clear it and write it again.");
  return tree.children.length > 0 ? tree : null;
}

/** What is no link stays, so that the check can name it. */
function completeLink(url: string): string {
  const link = isSafeLink(url) ? url : readLink(url);
  return link instanceof Invalid ? url : link;
}

export const richText: FieldType<Tree> = {
  label: "Rich text",
  translation: {},
  graphql: { type: "RichTextValue" },
  takesDefault: false,
  parse: (input) => withText(readTree(input, completeLink)),
  read: (stored) => withText(readTree(stored)),
  stored: storedAsJson("rich_text_field"),
  validations: {
    inputs: [],
    check({ children }) {
      const unsafe = children
        .flatMap(linesOf)
        .flat()
        .find((node) => node.type === "link" && !isSafeLink(node.url));
      return unsafe && `The link on “${plainText([unsafe])}” isn't a web, email or phone address. Change or remove it.`;
    },
  },
  toPublic: (tree) => ({ html: treeToHtml(tree) }),
  summarize: ({ children }) => children.flatMap(linesOf).map(plainText).join(" ").replaceAll(/\s+/g, " ").trim(),
  liquid: richTextLiquid,
};
