import { createContext, useContext, type ComponentType } from "react";
import type { Json } from "~/model/base/json";
import type { ResourceSummary, ShopDetails, LinkIndex } from "~/model/base/resource";
import type { Preview } from "./contract";

export interface PickRequest {
  kind: string;
  title: string;
  multiple: boolean;
  /** Ids that are chosen already. */
  chosen: string[];
  metaobjectType?: string;
  imagesOnly?: boolean;
}

export type UploadState = { stage: "uploading"; fraction: number } | { stage: "processing" };

interface SearchableSelectProps {
  label: string;
  labelHidden?: boolean;
  placeholder?: string;
  disabled?: boolean;
  options: { value: string; label: string; aliases?: string[] }[];
  value: string;
  onChange: (value: string) => void;
}

/** What inputs need from the rest of the app, which they can't import. */
export interface InputServices {
  shop: ShopDetails;
  targets: LinkIndex;
  /** Resolves with what was newly picked, which is nothing after a cancel. */
  pick: (request: PickRequest) => Promise<ResourceSummary[]>;
  /** Rejects with a message for the merchant. */
  upload: (file: File, onProgress: (state: UploadState) => void) => Promise<ResourceSummary>;
  /** `previous` is what the merchant started from. */
  preview: (input: { type: string; value: Json; previous?: Json; embeds?: boolean }) => Promise<Preview | undefined>;
  SearchableSelect: ComponentType<SearchableSelectProps>;
}

export const InputServicesContext = createContext<InputServices | undefined>(undefined);

export function useInputServices(): InputServices {
  const services = useContext(InputServicesContext);
  if (!services) throw new Error("An input was rendered outside InputServicesProvider.");
  return services;
}
