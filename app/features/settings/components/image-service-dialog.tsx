import { BlockStack, Form, FormLayout, InlineError, Modal, Select, Text, TextField } from "@shopify/polaris";
import { useState, type ReactElement } from "react";
import type { findResources } from "~/features/pickers/pickers.server";
import { IMAGE_SERVICE_NAMES, type ImageServiceName } from "~/model/base/images";
import { sourceParts } from "~/model/field-types/media/address-template";
import { SERVICE_LABELS, serviceFrom, type ServiceInput } from "~/model/field-types/media/image-services";
import { imageSources, isLeftWithShopify, type Image } from "~/model/field-types/media/image-sources";
import { callAction } from "~/ui/actions/call-action";
import { useAnswer } from "~/ui/actions/use-answer";
import { useOutcomeToast } from "~/ui/actions/use-outcome-toast";
import { useSubmission } from "~/ui/actions/use-submission";
import type { setImageService } from "../image-service.server";
import type { SettingsPage } from "../settings-page.server";

interface Props {
  saved: SettingsPage["imageService"];
  storeUrl: string;
  onSaved: (saved: SettingsPage["imageService"]) => void;
  onClose: () => void;
}

const OPTIONS = [
  { value: "", label: "None: Shopify serves the images" },
  ...IMAGE_SERVICE_NAMES.map((value) => ({ value, label: SERVICE_LABELS[value] })),
];

const ACCOUNTS = {
  twicpics: { label: "TwicPics domain", placeholder: "example.twic.pics" },
  cloudinary: { label: "Cloud name", placeholder: "example" },
  imgix: { label: "imgix domain", placeholder: "example.imgix.net" },
};

/** What to do at the service first. The address of the store's files follows it. */
const PREPARATIONS: Record<ImageServiceName, string> = {
  twicpics: "In TwicPics, first give your domain a path with this source URL:",
  cloudinary:
    "In Cloudinary's security settings, first allow fetched URLs. If you limit the domains, allow your store's own and the one in this address:",
  imgix: "In imgix, first add a Web Folder source with this base URL:",
  template: "If you use {path}, your service must look for it under this address:",
};

/** One of the store's own images, so that the example can be tried. Without one, the name is made up. */
function useExample(storeUrl: string): { image: Image; folder: string; isReal: boolean } {
  const found = useAnswer<typeof findResources>("find-resources", { kind: "file", text: "", imagesOnly: true });
  const images = (found?.resources ?? []).flatMap(({ url, file }) =>
    url && file?.width && file.height ? { url, width: file.width, height: file.height } : [],
  );
  const real = images.find(({ url }) => !isLeftWithShopify(url));
  const folder = images[0] ? sourceParts(images[0].url).folder : `${storeUrl}/cdn/shop/`;
  const image = real ?? { url: `${folder}files/example.jpg?v=1`, width: 640, height: 480 };
  return { image, folder, isReal: real !== undefined };
}

function Address({ intro, address }: { intro: string; address: string }): ReactElement {
  return (
    <BlockStack gap="100">
      <Text as="p">{intro}</Text>
      <code className="shown-address">{address}</code>
    </BlockStack>
  );
}

export function ImageServiceDialog({ saved, storeUrl, onSaved, onClose }: Props): ReactElement {
  const [draft, setDraft] = useState<ServiceInput | null>(saved.value);
  const [sent, setSent] = useState<ServiceInput | null>();
  const showOutcome = useOutcomeToast();
  const { image, folder, isReal } = useExample(storeUrl);
  const submission = useSubmission(
    async () => {
      setSent(draft);
      const input = { value: draft, version: saved.version };
      const outcome = await callAction<typeof setImageService>("set-image-service", input);
      if (outcome.status === "saved") showOutcome(outcome, "Image service saved");
      return outcome;
    },
    (result) => {
      onSaved(result);
      onClose();
    },
  );
  const errors = sent === draft ? submission.errors : {};
  const checked = draft && serviceFrom(draft);
  const service = checked && Object.keys(checked.errors).length === 0 ? checked.service : undefined;
  const input = (
    key: Exclude<keyof ServiceInput, "name">,
    words: { label: string; helpText?: string },
  ): ReactElement => (
    <TextField
      {...words}
      autoComplete="off"
      spellCheck={false}
      value={draft?.[key] ?? ""}
      error={errors[key]}
      onChange={(typed) => {
        setDraft(draft && { ...draft, [key]: typed });
      }}
    />
  );

  return (
    <Modal
      open
      title="Image service"
      onClose={onClose}
      primaryAction={{ content: "Save", loading: submission.isRunning, onAction: submission.run }}
      secondaryActions={[{ content: "Cancel", onAction: onClose }]}
    >
      <Modal.Section>
        <Form onSubmit={submission.run} noValidate>
          <FormLayout>
            <Select
              label="Service"
              options={OPTIONS}
              value={draft?.name ?? ""}
              onChange={(chosen) => {
                const name = IMAGE_SERVICE_NAMES.find((known) => known === chosen);
                setDraft(name === saved.value?.name ? saved.value : name ? { name } : null);
              }}
            />
            {draft && draft.name !== "template" && <Address intro={PREPARATIONS[draft.name]} address={folder} />}
            {draft && draft.name !== "template" && input("account", ACCOUNTS[draft.name])}
            {draft?.name === "template" &&
              input("template", {
                label: "Address template",
                helpText:
                  "Such as https://img.example.com/{path}?w={width}. In place of {path}, you can use {url} or {encoded_url} for the image's whole address.",
              })}
            {draft?.name === "template" &&
              input("cropTemplate", {
                label: "Template for cropped images (optional)",
                helpText:
                  "It can also use {height}, and {x} and {y} for the focal point in percent. Without it, Shopify serves cropped images.",
              })}
            {draft?.name === "template" && <Address intro={PREPARATIONS.template} address={folder} />}
            {service && (
              <Address
                intro={
                  isReal
                    ? "The app doesn't contact the service. Open this example before you save: it should show one of your images."
                    : "The app doesn't contact the service. An image's address will look like this:"
                }
                address={imageSources(image, undefined, { service }).url}
              />
            )}
            {draft && !saved.value && (
              <Text as="p" tone="subdued">
                Blocks follow at once. If you have pasted this app's Liquid into your theme, copy it again after saving.
                SVG and GIF images stay with Shopify.
              </Text>
            )}
            {errors[""] && <InlineError fieldID="" message={errors[""]} />}
          </FormLayout>
        </Form>
      </Modal.Section>
    </Modal>
  );
}
