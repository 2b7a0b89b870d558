import { Form, FormLayout, Modal, Select, TextField } from "@shopify/polaris";
import { useState, type ReactElement } from "react";
import type { GlobalDefinition } from "~/model/content/definitions/schema";
import { callAction } from "~/ui/actions/call-action";
import { useSubmission } from "~/ui/actions/use-submission";
import type { addField } from "../quick-changes.server";
import { TYPE_OPTIONS } from "./field-form";

// These can't be saved without settings of their own.
const NEEDS_SETTINGS = ["selection", "multi_selection", "metaobject"];
const OPTIONS = TYPE_OPTIONS.map((group) => ({
  ...group,
  options: group.options.filter(({ value }) => !NEEDS_SETTINGS.includes(value)),
}));

interface Props {
  section: GlobalDefinition;
  /** Given the section with its new field, or nothing after a cancel. */
  onClose: (section?: GlobalDefinition) => void;
}

export default function AddFieldDialog({ section, onClose }: Props): ReactElement {
  const [label, setLabel] = useState("");
  const [type, setType] = useState("text");
  const { errors, isRunning, run } = useSubmission(
    () => callAction<typeof addField>("add-field", { name: section.name, label, type }),
    onClose,
  );
  const cancel = (): void => {
    onClose();
  };
  return (
    <Modal
      open
      title={`Add a field to ${section.label}`}
      onClose={cancel}
      primaryAction={{ content: "Add field", loading: isRunning, onAction: run }}
      secondaryActions={[{ content: "Cancel", onAction: cancel }]}
    >
      <Modal.Section>
        <Form onSubmit={run}>
          <FormLayout>
            <TextField
              label="Label"
              autoComplete="off"
              value={label}
              error={Object.values(errors)[0]}
              onChange={setLabel}
            />
            <Select
              label="Type"
              options={OPTIONS}
              value={type}
              helpText="Choices, limits and more are under Edit settings."
              onChange={setType}
            />
          </FormLayout>
        </Form>
      </Modal.Section>
    </Modal>
  );
}
