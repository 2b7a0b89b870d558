import { useEffect, useState } from "react";
import type { FocalPoints } from "~/model/base/images";
import type { LinkIndex } from "~/model/base/resource";
import { callAction } from "~/ui/actions/call-action";
import type { readFocalPoints } from "../focal-points.server";

/** The shop's focal points, which are read once a page has an image. Nothing until then. */
export function useFocalPoints(targets: LinkIndex): [FocalPoints | undefined, (saved: FocalPoints) => void] {
  const [points, setPoints] = useState<FocalPoints>();
  const hasImage = Object.values(targets).some((target) => target?.file?.width);
  useEffect(() => {
    if (!hasImage) return;
    void callAction<typeof readFocalPoints>("read-focal-points", {}).then((outcome) => {
      // Without them, a save that would replace a point is still refused.
      setPoints(outcome.status === "saved" ? outcome.result : {});
    });
  }, [hasImage]);
  return [points, setPoints];
}
