import type { ComponentType } from "react";
import type { InputProps } from "./contracts/input-contract";

const inputs = import.meta.glob<ComponentType<InputProps>>("./*/input.tsx", { eager: true, import: "default" });

export function findInput(type: string): ComponentType<InputProps> | undefined {
  return inputs[`./${type}/input.tsx`];
}
