import { BlockStack, Text } from "@shopify/polaris";
import type { ReactElement } from "react";
import type { Place } from "~/model/theme/source";
import { Advanced } from "~/ui/page/advanced";
import type { ReadStatus, ThemeReport } from "../moving-in-page.server";

const READ_TITLES: Record<ReadStatus, string> = {
  open: "Fields that aren't edited here yet",
  edited: "Fields that are edited here",
  empty: "Accentuate fields that have no value anywhere, and aren't edited here",
  foreign: "Other apps' fields, which aren't edited here",
};

const placeOf = ({ file, line }: Place): string => `${file}, line ${line}`;

interface Props {
  title: string;
  note?: string;
  lines: [subject: string, detail: string][];
  /** It starts open. */
  isUrgent?: boolean;
}

function Findings({ title, note, lines, isUrgent }: Props): ReactElement | null {
  if (lines.length === 0) return null;
  return (
    <Advanced label={`${title} (${lines.length})`} isOpenAtFirst={isUrgent}>
      {note && (
        <Text as="p" tone="subdued">
          {note}
        </Text>
      )}
      <ul className="theme-findings" aria-label={title}>
        {lines.map(([subject, detail], index) => (
          <li key={index}>
            <code>{subject}</code> <div className="item-note">{detail}</div>
          </li>
        ))}
      </ul>
    </Advanced>
  );
}

export function ThemeFindings({ reads, addresses, resizes, faults }: ThemeReport): ReactElement {
  return (
    <BlockStack gap="100">
      <Findings
        isUrgent
        title="Addresses on Accentuate's servers"
        note="The app doesn't change your theme. Have its developer upload these files to Shopify and use the new addresses, and then check the theme again."
        lines={addresses.map((place) => [place.address, placeOf(place)])}
      />
      {Object.entries(READ_TITLES).map(([status, title]) => (
        <Findings
          key={status}
          title={title}
          isUrgent={status === "open"}
          lines={reads
            .filter((read) => read.status === status)
            .map(({ name, places }) => [name, places.map(placeOf).join("; ")])}
        />
      ))}
      <Findings
        title="Places where Accentuate resizes images"
        note="Once they are copied to Shopify, these images still load, but uncropped and at full size."
        lines={resizes.map((place) => ["cloudinary_src", placeOf(place)])}
      />
      <Findings
        title="Files that couldn't be read in full"
        lines={faults.map((fault) => [placeOf(fault), `It ${fault.message}`])}
      />
    </BlockStack>
  );
}
