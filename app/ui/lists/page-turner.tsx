import { useSearchParams } from "@remix-run/react";
import { Button, InlineStack } from "@shopify/polaris";
import type { ReactElement } from "react";

/** For a list that is paged by `after` in the address. */
export function PageTurner({ next }: { next: string | null }): ReactElement | null {
  const [params, setParams] = useSearchParams();
  const { after, ...others } = Object.fromEntries(params);
  if (!after && !next) return null;
  return (
    <InlineStack align="center" gap="200">
      <Button
        disabled={!after}
        onClick={() => {
          setParams(others);
        }}
      >
        First page
      </Button>
      <Button
        disabled={!next}
        onClick={() => {
          setParams({ ...others, after: next ?? "" });
        }}
      >
        Next page
      </Button>
    </InlineStack>
  );
}
