import { Modal } from "@shopify/polaris";
import { useState, type ReactElement } from "react";
import type { ResourceSummary } from "~/model/base/resource";
import type { PickRequest } from "~/model/field-types/contracts/input-services";
import { ResourceChoices } from "./resource-choices";

interface Props {
  request: PickRequest;
  /** Given what was newly picked, which is nothing after a cancel. */
  onClose: (picked: ResourceSummary[]) => void;
}

/** App Bridge's picker knows only products, variants and collections, and shows no handles. */
export function ResourcePicker({ request, onClose }: Props): ReactElement {
  const { title } = request;
  const [picked, setPicked] = useState<ResourceSummary[]>([]);
  const cancel = (): void => {
    onClose([]);
  };

  return (
    <Modal
      open
      title={title}
      onClose={cancel}
      primaryAction={{
        content: "Done",
        onAction: () => {
          onClose(picked);
        },
      }}
      secondaryActions={[{ content: "Cancel", onAction: cancel }]}
    >
      <Modal.Section>
        <ResourceChoices {...{ request, picked, setPicked }} />
      </Modal.Section>
    </Modal>
  );
}
