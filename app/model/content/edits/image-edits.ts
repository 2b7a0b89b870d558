import { dequal } from "dequal";
import {
  describeFocalPoint,
  FOCAL_POINTS_METAFIELD,
  type FocalPoint,
  type FocalPoints,
  type ImageService,
} from "~/model/base/images";
import type { Difference } from "~/model/base/differences";
import { own } from "~/model/base/json";
import { fullKey, type MetafieldChange } from "~/model/base/metafield";
import { describeService } from "~/model/field-types/media/image-services";
import { focalPointChanges, focalPointsOf, imageServiceOf, serviceChanges } from "../shop/image-settings";
import type { ShopState } from "../shop/shop-state";
import type { FocalPointEdit, ImageEdit } from "./edit";
import { holdAgainst, type ApplyOptions, type Outcome } from "./outcome";

function focalPointEdits(before: ShopState, after: ShopState): FocalPointEdit[] {
  const [was, is] = [before, after].map(({ metafields }) => metafields.get(fullKey(FOCAL_POINTS_METAFIELD))?.value);
  if (was === is) return [];
  const [olds, news] = [focalPointsOf(before), focalPointsOf(after)];
  return Object.keys({ ...olds, ...news })
    .map((file) => ({ kind: "focal-point" as const, file, from: olds[file] ?? null, to: news[file] ?? null }))
    .filter(({ from, to }) => !dequal(from, to));
}

export function diffImages(before: ShopState, after: ShopState): ImageEdit[] {
  const [from, to] = [imageServiceOf(before), imageServiceOf(after)];
  return [
    ...(dequal(from, to) ? [] : [{ kind: "image-service" as const, from, to }]),
    ...focalPointEdits(before, after),
  ];
}

export function describeImageEdit(edit: ImageEdit): Omit<Difference, "id"> {
  if (edit.kind === "image-service")
    return { label: "Image service", before: describeService(edit.from), after: describeService(edit.to) };
  const label = `Focal point of file ${edit.file}`;
  return { label, before: describeFocalPoint(edit.from), after: describeFocalPoint(edit.to) };
}

/** A shop's image service and focal points in memory, in which edits are made. */
export class ImageEditor {
  readonly #state: ShopState;
  readonly #options: ApplyOptions;
  readonly #stored: FocalPoints;
  readonly #points: Record<string, FocalPoint | null> = {};
  #service: ImageService | null;

  constructor(state: ShopState, options: ApplyOptions) {
    this.#state = state;
    this.#options = options;
    this.#stored = focalPointsOf(state);
    this.#service = imageServiceOf(state);
  }

  make(edit: ImageEdit): Outcome<ImageEdit> {
    const current =
      edit.kind === "image-service"
        ? this.#service
        : (own(edit.file in this.#points ? this.#points : this.#stored, edit.file) ?? null);
    const obstacle = holdAgainst(edit, (side) => dequal(side, current), this.#options);
    if (obstacle) return obstacle;
    if (edit.kind === "image-service") this.#service = edit.to;
    else this.#points[edit.file] = edit.to;
    return { made: edit };
  }

  /** Throws `InvalidInput` where the points can't be stored. */
  changes(): MetafieldChange[] {
    const isSame = dequal(this.#service, imageServiceOf(this.#state));
    return [
      ...(isSame ? [] : serviceChanges(this.#state, this.#service)),
      ...focalPointChanges(this.#state, this.#points),
    ];
  }
}
