import React, { useState, type ComponentType, type ReactElement } from "react";
import ReactDOM from "react-dom";
import { failureMessage } from "~/ui/actions/call-action";
import { callApi } from "~/ui/actions/call-api";
import styles from "../../../../.cache/graphiql/graphiql.css?raw";
import scriptUrl from "../../../../.cache/graphiql/graphiql.js?url";

interface GraphiQLProps {
  fetcher: (request: object) => Promise<object>;
  defaultQuery: string;
  storage: Pick<Storage, "getItem" | "setItem" | "removeItem" | "clear" | "length">;
  forcedTheme: "light";
  isHeadersEditorEnabled: boolean;
}

const fetcher: GraphiQLProps["fetcher"] = async (request) => {
  const response = await callApi("graphql", { method: "POST", body: JSON.stringify(request) });
  return (
    response instanceof Response ? await response.json() : { errors: [{ message: failureMessage(response) }] }
  ) as object;
};

/** Every shop's admin shares the app's origin, so the browser's own storage would show one shop another's queries. */
function memoryStorage(): GraphiQLProps["storage"] {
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

// GraphiQL's bundle takes React from the window, and leaves itself there.
Object.assign(window, { React, ReactDOM });
await new Promise((onload, onerror) => {
  document.head.append(Object.assign(document.createElement("script"), { src: scriptUrl, onload, onerror }));
});
const { GraphiQL } = window as unknown as { GraphiQL: ComponentType<GraphiQLProps> };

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
