export interface ButtonState {
  label: string;
  isPrimary: boolean;
  isCritical: boolean;
  isDisabled: boolean;
  isLoading: boolean;
}

/** What the app's `ui-*` elements currently ask the admin to show. */
export interface Chrome {
  title: string;
  links: { label: string; href: string }[];
  saveBar: ButtonState[] | null;
  modal: { title: string; text: string; buttons: ButtonState[] } | null;
}

export type FromApp =
  | { type: "chrome"; chrome: Chrome }
  | { type: "location" | "openAdmin"; path: string }
  | { type: "toast"; message: string; isError: boolean; action?: string; duration?: number }
  | { type: "loading"; isLoading: boolean }
  | { type: "idToken" | "extensions" | "leaveConfirmation" | "requestScopes"; id: number; scopes?: string[] };

export type FromAdmin =
  | { type: "toastAction" }
  | { type: "reply"; id: number; value: string }
  | { type: "click"; within: "ui-save-bar" | "ui-modal"; index: number }
  | { type: "hide"; element: "ui-save-bar" | "ui-modal" }
  | { type: "navigate"; href: string };
