import { BlockStack, InlineError, Modal, Text } from "@shopify/polaris";
import { useId, useState, type KeyboardEvent, type MouseEvent, type ReactElement } from "react";
import { describeFocalPoint, type FocalPoint, type FocalPoints } from "~/model/base/images";
import type { FocalPointRequest } from "~/model/field-types/contracts/input-services";
import { CENTER, cropSides, imageSources, regionAround } from "~/model/field-types/media/image-sources";
import { callAction } from "~/ui/actions/call-action";
import { useOutcomeToast } from "~/ui/actions/use-outcome-toast";
import { useSubmission } from "~/ui/actions/use-submission";
import type { setFocalPoint } from "../focal-points.server";

interface Props extends FocalPointRequest {
  saved: FocalPoint | null;
  onSaved: (points: FocalPoints) => void;
  onClose: () => void;
}

const ARROWS: Record<string, [number, number] | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

const whole = (percent: number): number => Math.min(100, Math.max(0, Math.round(percent)));
const share = (part: number, all: number): string => `${(100 * part) / all}%`;

export function FocalPointDialog({ id, title, image, crop, saved, onSaved, onClose }: Props): ReactElement {
  const [point, setPoint] = useState(saved);
  const showOutcome = useOutcomeToast();
  const helpId = useId();
  const { errors, isRunning, run } = useSubmission(
    async () => {
      const outcome = await callAction<typeof setFocalPoint>("set-focal-point", { id, from: saved, to: point });
      if (outcome.status === "saved") showOutcome(outcome, "Focal point saved");
      return outcome;
    },
    (points) => {
      onSaved(points);
      onClose();
    },
  );
  const { x, y } = point ?? CENTER;
  const shape = cropSides(crop);
  const region = shape && regionAround(image, shape, { x, y });

  const place = ({ currentTarget, clientX, clientY, detail }: MouseEvent): void => {
    // Enter and Space click too, but nowhere.
    if (detail === 0) return;
    const { left, top, width, height } = currentTarget.getBoundingClientRect();
    setPoint({ x: whole((100 * (clientX - left)) / width), y: whole((100 * (clientY - top)) / height) });
  };
  const move = (event: KeyboardEvent): void => {
    const [right, down] = ARROWS[event.key] ?? [];
    if (right === undefined || down === undefined) return;
    event.preventDefault();
    // A grid that the input was opened from has its own use for the arrows.
    event.stopPropagation();
    const step = event.shiftKey ? 1 : 5;
    setPoint({ x: whole(x + right * step), y: whole(y + down * step) });
  };
  const reset = {
    content: "Reset to center",
    disabled: point === null,
    onAction: () => {
      setPoint(null);
    },
  };

  return (
    <Modal
      open
      title={`Focal point of ${title}`}
      onClose={onClose}
      primaryAction={{ content: "Save", loading: isRunning, onAction: run }}
      secondaryActions={[reset, { content: "Cancel", onAction: onClose }]}
    >
      <Modal.Section>
        <BlockStack gap="300">
          <Text as="p" id={helpId}>
            Click the part that must stay in view when this image is cropped, or use the arrow keys. It applies wherever
            this app shows the image.
          </Text>
          <button
            type="button"
            className="focal-picture"
            style={{ width: `min(100%, ${(45 * image.width) / image.height}vh)` }}
            aria-label="Focal point"
            aria-describedby={helpId}
            onClick={place}
            onKeyDown={move}
          >
            <img
              width={image.width}
              height={image.height}
              src={image.url}
              srcSet={imageSources(image, undefined).srcset}
              sizes="600px"
              alt=""
            />
            {region && (
              <span
                className="focal-region"
                style={{
                  left: share(region.left, image.width),
                  top: share(region.top, image.height),
                  width: share(region.width, image.width),
                  height: share(region.height, image.height),
                }}
              />
            )}
            <span className="focal-marker" style={{ left: `${x}%`, top: `${y}%` }} />
          </button>
          <div role="status">
            <Text as="p" tone="subdued" alignment="center">
              {describeFocalPoint(point)}.{" "}
              {region ? `The frame is this field's ${crop ?? ""} crop.` : "This field shows the whole image."}
            </Text>
          </div>
          {errors[""] && <InlineError fieldID="" message={errors[""]} />}
        </BlockStack>
      </Modal.Section>
    </Modal>
  );
}
