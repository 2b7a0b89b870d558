import type { Admin } from "../client/gateway.server";
import { graphql } from "../client/graphql";
import { allNodes, NO_NODES } from "../queries/paging";

const THEME_FILES = graphql(`
  query ThemeFiles($after: String) {
    themes(first: 1, roles: [MAIN]) {
      nodes {
        files(
          first: 250
          after: $after
          filenames: ["config/settings_data.json", "templates/*.json", "sections/*.json"]
        ) {
          nodes {
            filename
            body {
              ... on OnlineStoreThemeFileBodyText {
                content
              }
            }
          }
          pageInfo {
            hasNextPage
            endCursor
          }
        }
      }
    }
  }
`);

/** The files in which the published theme keeps its blocks and their settings. */
export async function loadThemeFiles(admin: Admin): Promise<{ filename: string; content: string }[]> {
  const files = await allNodes(
    async (after) => (await admin.request(THEME_FILES, { after })).themes?.nodes[0]?.files ?? NO_NODES,
  );
  return files.map(({ filename, body }) => ({ filename, content: "content" in body ? body.content : "" }));
}
