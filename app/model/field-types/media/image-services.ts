import { errorsAmong, type FieldErrors } from "~/model/base/errors";
import type { ImageService, ImageServiceName } from "~/model/base/images";
import { CROP_PLACEHOLDERS, PLAIN_PLACEHOLDERS, templateFault } from "./address-template";

export const SERVICE_LABELS: Record<ImageServiceName, string> = {
  twicpics: "TwicPics",
  cloudinary: "Cloudinary",
  imgix: "imgix",
  template: "Another service",
};

interface Preset {
  pattern: RegExp;
  /** What to say where the account doesn't fit the pattern. */
  fault: string;
  templates: (account: string) => Pick<ImageService, "template" | "cropTemplate">;
}

const DOMAIN = /^[a-z\d-]+(\.[a-z\d-]+)+$/i;
const DOMAIN_AND_PATH = /^[a-z\d-]+(\.[a-z\d-]+)+(\/[\w-]+)*$/i;

const PRESETS: Record<Exclude<ImageServiceName, "template">, Preset> = {
  twicpics: {
    pattern: DOMAIN_AND_PATH,
    fault: "Enter your TwicPics domain, such as example.twic.pics.",
    templates: (domain) => ({
      template: `https://${domain}/{path}?twic=v1/max={width}&{query}`,
      cropTemplate: `https://${domain}/{path}?twic=v1/focus={x}px{y}p/cover={width}x{height}&{query}`,
    }),
  },
  cloudinary: {
    pattern: /^[\w-]+$/,
    fault: "Enter only your cloud name, which has letters, digits, hyphens and underscores.",
    templates(cloud) {
      const fetching = (steps: string): string =>
        `https://res.cloudinary.com/${cloud}/image/fetch/${steps}/f_auto/q_auto/{encoded_url}`;
      return {
        template: fetching("c_limit,w_{width}"),
        cropTemplate: fetching("c_crop,h_{crop_height},w_{crop_width},x_{left},y_{top}/c_limit,w_{width}"),
      };
    },
  },
  // A Web Folder source. A Web Proxy source takes only signed addresses, and Liquid can't keep a secret.
  imgix: {
    pattern: DOMAIN,
    fault: "Enter your source's domain, such as example.imgix.net.",
    templates: (domain) => ({
      template: `https://${domain}/{path}?w={width}&fit=max&auto=format&{query}`,
      cropTemplate: `https://${domain}/{path}?w={width}&h={height}&fit=crop&crop=focalpoint&fp-x={x_fraction}&fp-y={y_fraction}&auto=format&{query}`,
    }),
  },
};

/** What the merchant typed. */
export type ServiceInput = Partial<ImageService> & Pick<ImageService, "name">;

export function templateErrors({ template, cropTemplate }: ImageService): FieldErrors {
  return errorsAmong({
    template: templateFault(template, PLAIN_PLACEHOLDERS, ["width"]),
    cropTemplate: cropTemplate && templateFault(cropTemplate, CROP_PLACEHOLDERS, ["width"]),
  });
}

export function serviceFrom({ name, ...typed }: ServiceInput): { service: ImageService; errors: FieldErrors } {
  if (name === "template") {
    const cropTemplate = typed.cropTemplate?.trim();
    const service = { name, template: typed.template?.trim() ?? "", ...(cropTemplate && { cropTemplate }) };
    return { service, errors: templateErrors(service) };
  }
  const { pattern, fault, templates } = PRESETS[name];
  const account = (typed.account ?? "").trim().replaceAll(/^https:\/\/|\/$/g, "");
  const errors = errorsAmong({ account: (account.length > 255 || !pattern.test(account)) && fault });
  return { service: { name, account, ...templates(account) }, errors };
}

/** Whether the service finds files by their paths, in a folder that was entered there and that only one store has. */
export function readsOneStore({ template, cropTemplate = "" }: ImageService): boolean {
  return (template + cropTemplate).includes("{path}");
}

export function describeService(service: ImageService | null): string {
  if (!service) return "Shopify";
  const { name, account, template, cropTemplate } = service;
  return account ? `${SERVICE_LABELS[name]} (${account})` : [template, cropTemplate ?? []].flat().join(" and ");
}
