import { useRevalidator } from "@remix-run/react";
import type { ReactElement } from "react";
import type { changeValues } from "~/features/content/changes/change-values.server";
import { mapValues } from "~/model/base/json";
import { callAction } from "~/ui/actions/call-action";
import { DeleteButton } from "~/ui/buttons/delete-button";
import { ActionRow, ListCard } from "~/ui/lists/list-card";
import type { HealthPage } from "../health.server";

const MAX_LISTED = 50;

export function UnusedRowsCard({ unused, readOnly }: Pick<HealthPage, "unused" | "readOnly">): ReactElement {
  const { revalidate } = useRevalidator();
  const all = unused.flatMap(({ rows, ...global }) => rows.map((row) => ({ ...global, ...row })));
  const cut = all.length > MAX_LISTED ? ` The first ${MAX_LISTED} of ${all.length} are listed.` : "";
  return (
    <ListCard
      title="Unused rows"
      note={
        all.length > 0
          ? `No product has these by themselves. Your theme may still show them with the rest of their section.${cut}`
          : "None."
      }
    >
      {all.slice(0, MAX_LISTED).map(({ name, values, table, key, label }) => {
        const value = mapValues(values.value, (rows, own) => rows.filter((row) => own !== table || row.key !== key));
        const deletion = (
          <DeleteButton
            noun="row"
            label={label}
            consequence="You can restore it from Activity."
            onDelete={() => callAction<typeof changeValues>("save-values", { name, value, version: values.version })}
            onDeleted={revalidate}
          />
        );
        return (
          <ActionRow key={`${table}/${key}`} action={!readOnly && deletion}>
            {label}
          </ActionRow>
        );
      })}
    </ListCard>
  );
}
