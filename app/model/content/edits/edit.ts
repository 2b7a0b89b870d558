import type { FocalPoint, ImageService } from "~/model/base/images";
import type { Metafield, Syntax } from "~/model/base/metafield";
import type { Identified } from "../definitions/ids";
import type { ResourceField } from "../definitions/schema";
import type { ContentEdit, TableEdit } from "../values/content-edit";

/** One of the shop's lists of definitions. Each section has a list of fields, and `section` is then its id. */
export interface DefinitionList {
  of: "global" | "field" | "referenceField" | "rule" | "schedule";
  section?: string;
}

export type Definition = Identified & { label: string };

/** `after` is the id of the definition before it. A section that is on both sides of an edit is without its fields. */
export interface PlacedDefinition {
  after: string | null;
  value: Definition;
}

/** By name, the ids of the globals and fields that some references pointed at when they were written. */
export type TargetIds = Record<string, string>;

export interface DefinitionEdit extends DefinitionList {
  kind: "definition";
  id: string;
  from: PlacedDefinition | null;
  to: PlacedDefinition | null;
  /** A hash of the values that are in Shopify also on the side where there is no definition, as with an adoption. */
  kept?: string;
  targetIds?: TargetIds;
}

/** The order of a list of definitions, by their ids. */
export interface ListEdit extends DefinitionList {
  kind: "list";
  from: string[];
  to: string[];
}

export interface SyntaxEdit {
  kind: "syntax";
  from: Syntax;
  to: Syntax;
}

export interface ImageServiceEdit {
  kind: "image-service";
  from: ImageService | null;
  to: ImageService | null;
}

export interface FocalPointEdit {
  kind: "focal-point";
  /** The number at the end of its id. */
  file: string;
  from: FocalPoint | null;
  to: FocalPoint | null;
}

export type ImageEdit = ImageServiceEdit | FocalPointEdit;

export type StoredValue = Pick<Metafield, "type" | "value">;

/** One metafield of a product or another owner, or a whole metaobject entry. */
export interface OwnerEdit {
  kind: "owner";
  owner: string;
  key: string;
  from: StoredValue | null;
  to: StoredValue | null;
  targetIds?: TargetIds;
}

/** A cell, a row or an order of a resource field on one owner, or what that owner holds of a live schedule. */
export type OwnEdit = TableEdit | DefinitionEdit;
export type ValueEdit = OwnEdit & { owner: string };

/** A resource field's whole definition. The owners' values follow it. */
export interface FieldEdit {
  kind: "resource-field";
  scope: string;
  id: string;
  from: ResourceField | null;
  to: ResourceField | null;
  /** The owners have their values also on the side where there is no definition. */
  keepsValues?: boolean;
  /** Of one that is deleted, its place in the list, to which Undo returns it. */
  position?: number;
}

/** An edit of what the shop itself stores. */
export type ShopEdit = ContentEdit | DefinitionEdit | ListEdit | SyntaxEdit | ImageEdit;

/** One place, with what was there and what is there afterwards. Every change is a list of these. */
export type Edit = ShopEdit | OwnerEdit | ValueEdit | FieldEdit;

export function isShopEdit(edit: Edit): edit is ShopEdit {
  return !("owner" in edit) && edit.kind !== "resource-field";
}

export function isValueEdit(edit: Edit): edit is ValueEdit {
  return "owner" in edit && edit.kind !== "owner";
}

export function isTableEdit(edit: Edit): edit is TableEdit {
  return edit.kind === "cell" || edit.kind === "row" || edit.kind === "order";
}

export function isImageEdit(edit: Edit): edit is ImageEdit {
  return edit.kind === "image-service" || edit.kind === "focal-point";
}

export function reversed<Given extends Pick<Edit, "from" | "to">>(edit: Given): Given {
  return { ...edit, from: edit.to, to: edit.from };
}

/** The edits that take these back. */
export function invert<Given extends Edit>(edits: Given[]): Given[] {
  return edits.map(reversed).reverse();
}

/** An edit of the definition of a global or one of its fields, which hold values. */
export function isOfValues(edit: Edit): edit is DefinitionEdit & { of: "global" | "field" } {
  return edit.kind === "definition" && (edit.of === "global" || edit.of === "field");
}

export function isOfEntry({ from, to }: Pick<OwnerEdit, "from" | "to">): boolean {
  return (from ?? to)?.type === "metaobject";
}
