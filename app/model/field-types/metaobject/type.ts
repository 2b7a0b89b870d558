import type { FieldErrors } from "~/model/base/errors";
import type { FieldType } from "../contracts/contract";
import { checkCount, multipleInput, resourceType, type Pointer } from "../shared/resource-type";

const TYPE = /^[\w$:-]{3,255}$/;

const base = resourceType({
  kind: "metaobject",
  label: "Metaobject",
  idTypes: ["Metaobject"],
  nativeType: "metaobject_reference",
  find: ({ metaobjectType = "" }) => [
    `{%- assign gf_target = metaobjects['${TYPE.test(metaobjectType) ? metaobjectType : ""}'][gf_handle] -%}`,
  ],
  print: () => "{{ gf_target.system.handle | escape }}",
});

export const metaobject: FieldType<Pointer[]> = {
  ...base,
  stored: {
    ...base.stored,
    native: {
      ...base.stored.native,
      shopifyValidations: ({ metaobjectType = "" }) => ({ metaobject_definition_type: metaobjectType }),
    },
  },
  validations: {
    inputs: [{ key: "metaobjectType", label: "Metaobject definition", kind: "metaobject-type" }, multipleInput],
    validate: ({ metaobjectType = "" }): FieldErrors =>
      TYPE.test(metaobjectType) ? {} : { metaobjectType: "Choose a definition." },
    check: checkCount,
  },
};
