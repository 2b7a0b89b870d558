import { Modal, TitleBar } from "@shopify/app-bridge-react";
import type { ReactElement } from "react";

interface Props {
  title: string;
  message: string;
  confirmLabel: string;
  isBusy?: boolean;
  onConfirm: () => void;
  onClose: () => void;
}

/** Shown for as long as it is rendered. The admin draws it outside the app's frame, where Polaris's styles don't reach. */
export function ConfirmDialog({
  title,
  message,
  confirmLabel,
  isBusy = false,
  onConfirm,
  onClose,
}: Props): ReactElement {
  return (
    <Modal id="confirm" open onHide={onClose}>
      <p style={{ margin: 16 }}>{message}</p>
      <TitleBar title={title}>
        <button variant="primary" tone="critical" loading={isBusy ? "" : undefined} onClick={onConfirm}>
          {confirmLabel}
        </button>
        <button onClick={onClose}>Cancel</button>
      </TitleBar>
    </Modal>
  );
}
