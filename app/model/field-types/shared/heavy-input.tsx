import { Banner } from "@shopify/polaris";
import { useEffect, useState, type ComponentType, type ReactElement } from "react";
import type { InputProps } from "../contracts/input-contract";
import { InputGroup } from "./input-group";

type Editor = ComponentType<InputProps>;

/**
 * An input whose code is fetched when it is first shown. `Placeholder` holds its place meanwhile. A failed fetch is shown
 * in place: thrown, as `React.lazy` would, it would take the page and the draft with it.
 */
export function heavyInput(
  load: () => Promise<{ default: Editor }>,
  Placeholder: Editor,
  { hasOwnLabel = false } = {},
): Editor {
  let loaded: Editor | undefined;
  return function HeavyInput(props: InputProps): ReactElement {
    const [{ Loaded, hasFailed }, setState] = useState({ Loaded: loaded, hasFailed: false });
    useEffect(() => {
      if (Loaded) return;
      load().then(
        (module) => {
          loaded = module.default;
          setState({ Loaded: loaded, hasFailed: false });
        },
        () => {
          setState({ Loaded: undefined, hasFailed: true });
        },
      );
    }, [Loaded]);
    const input = (
      <>
        {Loaded ? <Loaded {...props} /> : <Placeholder {...props} />}
        {hasFailed && (
          <Banner tone="warning">This editor couldn't be loaded. Save your other changes, then reload the page.</Banner>
        )}
      </>
    );
    return hasOwnLabel ? input : <InputGroup {...props}>{input}</InputGroup>;
  };
}
