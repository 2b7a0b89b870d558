import { Button, Card, Link } from "@shopify/polaris";
import { useState, type ReactElement } from "react";
import { SERVICE_LABELS } from "~/model/field-types/media/image-services";
import { CardHeader } from "~/ui/lists/list-card";
import type { SettingsPage } from "../settings-page.server";
import { ImageServiceDialog } from "./image-service-dialog";

type Props = Pick<SettingsPage, "imageService" | "isServiceUnreadable" | "storeUrl" | "readOnly">;

export function ImageServiceCard({ imageService, isServiceUnreadable, storeUrl, readOnly }: Props): ReactElement {
  const [saved, setSaved] = useState(imageService);
  const [isOpen, setOpen] = useState(false);
  const { value: service } = saved;
  const through = service?.account
    ? `${SERVICE_LABELS[service.name]} (${service.account})`
    : URL.parse(service?.template ?? "")?.host;
  const note = (
    <>
      {isServiceUnreadable && saved === imageService && "The saved setting can't be read, and saving replaces it. "}
      {service
        ? `Shoppers get this app's images through ${through ?? "your service"}.`
        : "Shopify serves this app's images, which suits most stores. If you use TwicPics, Cloudinary, imgix or a similar service, you can send them through it."}{" "}
      <Link url="/help/image-services.md" target="_blank">
        Learn about image services
      </Link>
    </>
  );
  const open = (
    <Button
      disabled={readOnly !== null}
      onClick={() => {
        setOpen(true);
      }}
    >
      {service ? "Change service" : "Choose service"}
    </Button>
  );
  return (
    <>
      <Card padding="0">
        <CardHeader title="Image service" note={note} action={open} />
      </Card>
      {isOpen && (
        <ImageServiceDialog
          saved={saved}
          storeUrl={storeUrl}
          onSaved={setSaved}
          onClose={() => {
            setOpen(false);
          }}
        />
      )}
    </>
  );
}
