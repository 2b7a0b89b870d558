import type { ReactElement } from "react";
import type { InputProps } from "../contracts/input-contract";
import { useInputServices } from "../contracts/input-services";
import { textAt } from "../shared/json-form";
import { TextInput } from "../shared/text-input";

export default function MoneyInput({ value, onChange, ...props }: InputProps): ReactElement {
  const { currencyCode } = useInputServices().shop;
  const currency = textAt(value, "currency_code") || currencyCode;
  return (
    <TextInput
      {...props}
      inputMode="decimal"
      suffix={currency}
      placeholder={textAt(props.field.default, "amount")}
      value={textAt(value, "amount")}
      onChange={(amount) => {
        onChange(amount === null ? null : { amount, currency_code: currency });
      }}
    />
  );
}
