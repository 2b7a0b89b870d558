import type { Html } from "~/model/field-types/contracts/render-contract";

export function toElements({ html }: Html): HTMLElement[] {
  return [...Object.assign(document.createElement("div"), { innerHTML: html }).children] as HTMLElement[];
}
