import { createContext, useContext, type ComponentType } from "react";
import type { FocalPoints } from "~/model/base/images";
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

export interface FocalPointRequest {
  /** The file's. */
  id: string;
  title: string;
  image: { url: string; width: number; height: number };
  crop?: string;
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
  /** Nothing until they have been read. */
  focalPoints: FocalPoints | undefined;
  /** Opens a dialog, which saves the point by itself: it belongs to the file, and not to the value that is being edited. */
  editFocalPoint: (request: FocalPointRequest) => void;
  SearchableSelect: ComponentType<SearchableSelectProps>;
}

export const InputServicesContext = createContext<InputServices | undefined>(undefined);

export function useInputServices(): InputServices {
  const services = useContext(InputServicesContext);
  if (!services) throw new Error("An input was rendered outside InputServicesProvider.");
  return services;
}
