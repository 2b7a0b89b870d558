import { useMemo, useState, type ReactElement, type ReactNode } from "react";
import { numericId, type ResourceSummary, type ShopDetails, type LinkIndex } from "~/model/base/resource";
import {
  InputServicesContext,
  type FocalPointRequest,
  type InputServices,
  type PickRequest,
} from "~/model/field-types/contracts/input-services";
import { callAction } from "~/ui/actions/call-action";
import { SearchableSelect } from "~/ui/lists/searchable-select";
import type { previewMarkup } from "../preview-markup.server";
import { FocalPointDialog } from "./focal-point-dialog";
import { ResourcePicker } from "./resource-picker";
import { uploadImage } from "./upload-image";
import { useFocalPoints } from "./use-focal-points";

interface Props {
  shop: ShopDetails;
  targets?: LinkIndex;
  children: ReactNode;
}

const preview: InputServices["preview"] = async (input) => {
  const outcome = await callAction<typeof previewMarkup>("preview-markup", input);
  return outcome.status === "saved" ? outcome.result : undefined;
};

export function InputServicesProvider({ shop, targets: loaded = {}, children }: Props): ReactElement {
  const [targets, setTargets] = useState(loaded);
  const [picking, setPicking] = useState<{ request: PickRequest; onClose: (picked: ResourceSummary[]) => void }>();
  const [focalPoints, setFocalPoints] = useFocalPoints(targets);
  const [focusing, setFocusing] = useState<FocalPointRequest>();
  const services = useMemo((): InputServices => {
    const remember = (resources: ResourceSummary[]): void => {
      setTargets((known) => ({
        ...known,
        ...Object.fromEntries(resources.map((resource) => [resource.id, resource])),
      }));
    };
    return {
      shop,
      targets,
      preview,
      focalPoints,
      editFocalPoint: setFocusing,
      SearchableSelect,
      async pick(request) {
        const picked = await new Promise<ResourceSummary[]>((onClose) => {
          setPicking({ request, onClose });
        });
        setPicking(undefined);
        remember(picked);
        return picked;
      },
      async upload(file, onProgress) {
        const uploaded = await uploadImage(file, onProgress);
        remember([uploaded]);
        return uploaded;
      },
    };
  }, [shop, targets, focalPoints]);
  return (
    <InputServicesContext.Provider value={services}>
      {children}
      {picking && <ResourcePicker {...picking} />}
      {focusing && (
        <FocalPointDialog
          {...focusing}
          saved={focalPoints?.[numericId(focusing.id)] ?? null}
          onSaved={setFocalPoints}
          onClose={() => {
            setFocusing(undefined);
          }}
        />
      )}
    </InputServicesContext.Provider>
  );
}
