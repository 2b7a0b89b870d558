import { GraphiQL, type GraphiQLProps } from "graphiql";
import styles from "graphiql/style.css?inline";
import { useState, type ReactElement } from "react";
import { failureMessage } from "~/ui/call-action";
import { callApi } from "~/ui/call-api";

const fetcher: GraphiQLProps["fetcher"] = async (request) => {
  const response = await callApi("graphql", { method: "POST", body: JSON.stringify(request) });
  return (
    response instanceof Response ? await response.json() : { errors: [{ message: failureMessage(response) }] }
  ) as object;
};

/** Every shop's admin shares the app's origin, so the browser's own storage would show one shop another's queries. */
function memoryStorage(): NonNullable<GraphiQLProps["storage"]> {
  const items = new Map<string, string>();
  return {
    getItem: (key) => items.get(key) ?? null,
    setItem: (key, value) => void items.set(key, value),
    removeItem: (key) => void items.delete(key),
    clear: () => {
      items.clear();
    },
    get length() {
      return items.size;
    },
  };
}

export default function Editor({ example }: { example: string }): ReactElement {
  const [storage] = useState(memoryStorage);
  return (
    <>
      <style>{styles}</style>
      <GraphiQL
        fetcher={fetcher}
        defaultQuery={example}
        storage={storage}
        forcedTheme="light"
        isHeadersEditorEnabled={false}
      />
    </>
  );
}
