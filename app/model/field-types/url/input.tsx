import type { ReactElement } from "react";
import type { InputProps } from "../contracts/input-contract";
import { useInputServices } from "../contracts/input-services";
import { TextInput } from "../shared/text-input";
import { parseUrl } from "./type";

/** For leaving an address's box: it then shows what a save would store. */
export function useCompletion(typed: InputProps["value"], onComplete: (address: string) => void): () => void {
  const { shop } = useInputServices();
  return () => {
    const address = parseUrl(typed, shop.url);
    if (typeof address === "string" && address !== typed) onComplete(address);
  };
}

export default function UrlInput(props: InputProps): ReactElement {
  const complete = useCompletion(props.value, props.onChange);
  return <TextInput {...props} inputMode="url" placeholder="example.com or /pages/shipping" onBlur={complete} />;
}
