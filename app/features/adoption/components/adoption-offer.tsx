import type { ReactElement } from "react";
import { EmptyCard } from "~/ui/page/empty-card";

export function AdoptionOffer({ isFromAccentuate }: { isFromAccentuate: boolean }): ReactElement {
  return (
    <EmptyCard
      heading={
        isFromAccentuate ? "Move in from Accentuate Custom Fields" : "Adopt the shared content that you already have"
      }
      action={{ content: "Review what was found", url: "/app/adopt" }}
    >
      {isFromAccentuate
        ? "All your Accentuate fields can be edited here, with no change to your theme: those of products and pages, and your global fields."
        : "Your store has shop metafields in the namespace “globals” that can be edited here."}{" "}
      Nothing changes until you choose Adopt.
    </EmptyCard>
  );
}
