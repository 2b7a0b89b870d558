import { Checkbox, InlineStack } from "@shopify/polaris";
import type { ReactElement } from "react";
import type { InputProps } from "../contracts/input-contract";
import { choicesOf } from "../shared/choice-validations";
import { InputGroup } from "../shared/input-group";
import { wordsIn } from "../shared/word-list";

export default function MultiSelectionInput(props: InputProps): ReactElement {
  const chosen = wordsIn(props.value);
  const choices = choicesOf(props.field.rules);
  const offered = [...new Set([...choices, ...chosen])];
  return (
    <InputGroup {...props}>
      <InlineStack gap="400">
        {offered.map((choice) => (
          <Checkbox
            key={choice}
            label={choices.includes(choice) ? choice : `${choice} (no longer a choice)`}
            disabled={props.disabled}
            checked={chosen.includes(choice)}
            onChange={(isChecked) => {
              const next = offered.filter((other) => (other === choice ? isChecked : chosen.includes(other)));
              props.onChange(next.length > 0 ? next : null);
            }}
          />
        ))}
      </InlineStack>
    </InputGroup>
  );
}
