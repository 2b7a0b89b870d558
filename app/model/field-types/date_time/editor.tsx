import { useState, type ReactElement } from "react";
import type { InputProps } from "../contracts/input-contract";
import { useInputServices } from "../contracts/input-services";
import { TextInput } from "../shared/text-input";
import { fromWallTime, toWallTime } from "./time-zone";

export default function DateTimeEditor({ value, onChange, helpText, ...props }: InputProps): ReactElement {
  const { timeZone } = useInputServices().shop;
  // What is being typed stays as it is, even where it passes through a time that the zone skips.
  const [typed, setTyped] = useState({ wallTime: "", value });
  const time = typeof value === "string" ? Date.parse(value) : NaN;
  const stored = Number.isNaN(time) ? "" : toWallTime(time, timeZone);
  return (
    <TextInput
      {...props}
      type="datetime-local"
      helpText={`${helpText ?? ""} In the store's time zone, ${timeZone}.`.trim()}
      value={(typed.value === value && typed.wallTime) || stored}
      onChange={(input) => {
        const wallTime = typeof input === "string" ? input : "";
        const instant = fromWallTime(wallTime, timeZone);
        const next = Number.isNaN(instant) ? input : `${new Date(instant).toISOString().slice(0, 19)}Z`;
        setTyped({ wallTime, value: next });
        onChange(next);
      }}
    />
  );
}
