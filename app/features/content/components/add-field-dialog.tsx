import { Form, FormLayout, Modal, TextField } from "@shopify/polaris";
import { useState, type ReactElement } from "react";
import { own } from "~/model/base/json";
import type { GlobalDefinition } from "~/model/content/definitions/schema";
import { findFieldType } from "~/model/field-types";
import type { Validations } from "~/model/field-types/contracts/contract";
import { callAction } from "~/ui/actions/call-action";
import { useSubmission } from "~/ui/actions/use-submission";
import { SearchableSelect } from "~/ui/lists/searchable-select";
import type { addField } from "../quick-changes.server";
import { TYPE_OPTIONS } from "./type-options";
import { ValidationControl } from "./validation-control";

interface Props {
  section: GlobalDefinition;
  /** Given the section with its new field, or nothing after a cancel. */
  onClose: (section?: GlobalDefinition) => void;
}

export default function AddFieldDialog({ section, onClose }: Props): ReactElement {
  const [label, setLabel] = useState("");
  const [{ type, rules }, setKind] = useState<{ type: string; rules: Validations }>({ type: "text", rules: {} });
  const { errors, isRunning, run } = useSubmission(
    () => callAction<typeof addField>("add-field", { name: section.name, label, type, rules: { ...rules } }),
    onClose,
  );
  const cancel = (): void => {
    onClose();
  };
  // Only the settings that the type can't be saved without.
  const validations = findFieldType(type)?.validations;
  const needed = validations?.inputs.filter(({ key }) => own(validations.validate?.({}), key)) ?? [];
  const { others = [], settings = [] } = Object.groupBy(Object.entries(errors), ([path]) =>
    needed.length > 0 && path.includes(".rules.") ? "settings" : "others",
  );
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
            <TextField label="Label" autoComplete="off" value={label} error={others[0]?.[1]} onChange={setLabel} />
            <SearchableSelect
              label="Type"
              options={TYPE_OPTIONS}
              value={type}
              helpText={findFieldType(type)?.helpText ?? "Limits, a default and more are under Edit settings."}
              onChange={(next) => {
                setKind({ type: next, rules: {} });
              }}
            />
            {needed.map((input) => (
              <ValidationControl
                key={input.key}
                input={input}
                validations={rules}
                error={settings.find(([path]) => path.endsWith(`.${input.key}`))?.[1]}
                disabled={false}
                onChange={(next) => {
                  setKind({ type, rules: next });
                }}
              />
            ))}
          </FormLayout>
        </Form>
      </Modal.Section>
    </Modal>
  );
}
