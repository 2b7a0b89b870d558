// The image service and the focal points in a set-up file. An import adds and changes them, and removes none.
import { dequal } from "dequal";
import { countOf } from "~/model/base/count-of";
import { InvalidInput } from "~/model/base/errors";
import { describeFocalPoint, idOfImage, type FocalPoint } from "~/model/base/images";
import { own } from "~/model/base/json";
import { numericId, type LinkIndex, type ResourceLink } from "~/model/base/resource";
import { focalPointChanges, focalPointsOf, imageServiceOf, serviceChanges } from "~/model/content/shop/image-settings";
import { withChanges, type ShopState } from "~/model/content/shop/shop-state";
import { Invalid } from "~/model/field-types/contracts/contract";
import { describeService, readsOneStore } from "~/model/field-types/media/image-services";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { errorAt, type ImportReport } from "../planning/import-report.server";
import { withSheetContext } from "../planning/resource-names.server";
import type { Setup } from "./setup-format";

export function imagesWithPoints(state: ShopState): ResourceLink[] {
  return Object.keys(focalPointsOf(state)).map((number) => ({ kind: "file", id: idOfImage(number) }));
}

/** The points of files that have been deleted are left out. */
export function describeImages(state: ShopState, files: LinkIndex): Pick<Setup, "imageService" | "focalPoints"> {
  const imageService = imageServiceOf(state);
  const points = Object.entries(focalPointsOf(state))
    .map(([number, point]) => [idOfImage(number), point] as const)
    .filter(([id]) => files[id]);
  return {
    ...(imageService && { imageService }),
    ...(points.length > 0 && { focalPoints: Object.fromEntries(points) }),
  };
}

async function planService(admin: Admin, state: ShopState, setup: Setup, report: ImportReport): Promise<ShopState> {
  const [current, { imageService: service }] = [imageServiceOf(state), setup];
  if (!service || dequal(service, current)) return state;
  if (readsOneStore(service) && setup.shop !== admin.shop) {
    report.note(
      `The image service, ${describeService(service)}, is left out, since it reads the other store's files. Set one up for this store under Settings.`,
    );
    return state;
  }
  const sides = { before: describeService(current), after: describeService(service) };
  const change = { subject: "Image service", kind: current ? "changed" : "added", column: null, ...sides } as const;
  await report.add({ isNew: !current, changes: [change] });
  return withChanges(state, serviceChanges(state, service));
}

async function planPoints(admin: Admin, state: ShopState, setup: Setup, report: ImportReport): Promise<ShopState> {
  const filed = Object.entries(setup.focalPoints ?? {});
  if (filed.length === 0) return state;
  // As for values, a file is found by its id, which only the same store has, or else by its name.
  const found = await withSheetContext(admin, ({ find }) =>
    filed.flatMap(([id, point]) => {
      const files = [id, own(setup.resources, id) ?? id].map((name) => find("file", name, {}));
      const [file] = files.flatMap((each) => (each instanceof Invalid || !each.file?.width ? [] : each));
      return file ? { number: numericId(file.id), title: file.title, point } : [];
    }),
  );
  if (found.length < filed.length)
    report.note(
      `Left out: the focal points of ${countOf(filed.length - found.length, "image")} that this store lacks.`,
    );
  const current: Record<string, FocalPoint | undefined> = focalPointsOf(state);
  const changed = found.filter(({ number, point }) => !dequal(point, current[number]));
  try {
    const changes = focalPointChanges(state, Object.fromEntries(changed.map(({ number, point }) => [number, point])));
    for (const { number, title, point } of changed) {
      const before = current[number] ?? null;
      const sides = { before: describeFocalPoint(before), after: describeFocalPoint(point) };
      const kind = before ? "changed" : "added";
      await report.add({
        isNew: !before,
        changes: [{ subject: `Focal point of ${title}`, kind, column: null, ...sides }],
      });
    }
    return withChanges(state, changes);
  } catch (error) {
    if (!(error instanceof InvalidInput)) throw error;
    report.refuse(errorAt(null, "focalPoints", { message: `The focal points are left out. ${error.message}` }));
    return state;
  }
}

export async function planImages(
  admin: Admin,
  state: ShopState,
  setup: Setup,
  report: ImportReport,
): Promise<ShopState> {
  return planPoints(admin, await planService(admin, state, setup, report), setup, report);
}
