import { unescape } from "node:querystring";
import type { ResultOf } from "gql.tada";
import { NotFound } from "~/model/base/errors";
import { graphql } from "../client/graphql";
import type { ResourceKind } from "./resource-kind";
import { SCOPES } from "./scopes.server";

const FILE_SUMMARY = graphql(`
  fragment Summary on File {
    id
    alt
    fileStatus
    preview {
      image {
        url(transform: { maxWidth: 120, maxHeight: 120 })
      }
    }
    ... on MediaImage {
      mimeType
      image {
        url
        width
        height
      }
    }
    ... on GenericFile {
      mimeType
      url
    }
    ... on Video {
      originalSource {
        url
      }
    }
  }
`);

type FileNode = ResultOf<typeof FILE_SUMMARY>;

function addressOf(node: FileNode): string | undefined {
  return (
    ("image" in node
      ? node.image?.url
      : "url" in node
        ? node.url
        : "originalSource" in node
          ? node.originalSource?.url
          : null) ?? undefined
  );
}

export const FILE_STATES = { failed: "Failed", processing: "Processing" };

export const FILES: ResourceKind<FileNode> = {
  name: "file",
  label: "File",
  plural: "Files",
  typeName: "File",
  connection: "files",
  order: "sortKey: ID, reverse: true",
  fragment: FILE_SUMMARY,
  summarize(node) {
    const url = addressOf(node);
    const filename = unescape(
      URL.parse(url ?? "")
        ?.pathname.split("/")
        .at(-1) ?? "",
    );
    const { width = null, height = null } = ("image" in node && node.image) || {};
    return {
      id: node.id,
      title: filename || "File",
      handle: filename || null,
      imageUrl: node.preview?.image?.url ?? null,
      hiddenAs:
        node.fileStatus === "READY" ? null : node.fileStatus === "FAILED" ? FILE_STATES.failed : FILE_STATES.processing,
      url,
      file: { mimeType: "mimeType" in node ? node.mimeType : null, alt: node.alt ?? "", width, height },
    };
  },
};

const METAOBJECT_SUMMARY = graphql(`
  fragment Summary on Metaobject {
    id
    handle
    displayName
    capabilities {
      publishable {
        status
      }
    }
    definition {
      access {
        storefront
      }
    }
  }
`);

const METAOBJECTS: ResourceKind<ResultOf<typeof METAOBJECT_SUMMARY>> = {
  name: "metaobject",
  label: "Metaobject",
  plural: "Metaobjects",
  typeName: "Metaobject",
  connection: "metaobjects",
  fragment: METAOBJECT_SUMMARY,
  summarize({ id, handle, displayName, capabilities, definition }) {
    const isDraft = capabilities.publishable?.status === "DRAFT";
    const hiddenAs = isDraft ? "Draft" : definition.access.storefront === "PUBLIC_READ" ? null : "No storefront access";
    return { id, title: displayName, handle, imageUrl: null, hiddenAs };
  },
};

/** What a field can point at. Customers and orders are never among them. */
const LINKABLE_KINDS: ResourceKind[] = [...SCOPES.filter(({ handleFilter }) => handleFilter), FILES, METAOBJECTS];

export function requireLinkableKind(name: string): ResourceKind {
  const kind = LINKABLE_KINDS.find((candidate) => candidate.name === name);
  if (!kind) throw new NotFound("There is no such kind of resource.");
  return kind;
}

/** Nothing for what a field can't point at. */
export function linkableKindOfId(id: string): string | undefined {
  const typeName = id.split("/")[3]?.replace(/^(MediaImage|GenericFile|Video)$/, FILES.typeName);
  return LINKABLE_KINDS.find((kind) => kind.typeName === typeName)?.name;
}
