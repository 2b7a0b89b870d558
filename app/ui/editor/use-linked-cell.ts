import { useSearchParams } from "@remix-run/react";
import { useEffect } from "react";
import { focusInputIn } from "./focus-input";

/** A link such as `?cell=faq_answer/k3f9x2ab` marks the element with that `data-cell`, and gives its input the focus. */
export function useLinkedCell(): void {
  const cell = useSearchParams()[0].get("cell");
  useEffect(() => {
    if (cell === null) return undefined;
    return focusInputIn(() => {
      const element = document.querySelector(`[data-cell="${CSS.escape(cell)}"]`);
      if (element && !element.hasAttribute("data-linked")) element.scrollIntoView({ block: "center" });
      element?.setAttribute("data-linked", "");
      return element;
    });
  }, [cell]);
}
