import { ESLint } from "eslint";
import tseslint from "typescript-eslint";
import { expect, test } from "vitest";

const eslint = new ESLint({ overrideConfig: tseslint.configs.disableTypeChecked });

async function isRefused(filePath: string, source: string) {
  const [{ messages }] = await eslint.lintText(`import "${source}";`, { filePath });
  return messages.some(({ ruleId }) => ruleId === "@typescript-eslint/no-restricted-imports");
}

test.each([
  ["app/model/a.ts", "~/shopify/paging", true],
  ["app/model/a.ts", "../globals/summaries", true],
  ["app/model/a.ts", "@shopify/polaris", true],
  ["app/model/a.ts", "node:fs", true],
  ["app/field-types/text/type.ts", "react", true],
  ["app/shopify/a.ts", "~/globals/summaries", true],
  ["app/globals/a.server.ts", "@remix-run/node", true],
  ["app/globals/a.ts", "~/routes/app", true],
  ["app/custom-data/thread/a.server.ts", "~/shopify/gateway.server", true],
  ["app/routes/a.ts", "../../sandbox/html.ts", true],
  ["sandbox/admin/a.ts", "../../app/model/json.ts", true],
  ["app/globals/a.server.ts", "~/shopify/paging", false],
])("%s importing %s is refused: %s", async (filePath, source, refused) => {
  expect(await isRefused(filePath, source)).toBe(refused);
});
