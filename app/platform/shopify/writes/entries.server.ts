import { graphql } from "../client/graphql";

export const UPSERT_ENTRY = graphql(`
  mutation UpsertEntry($handle: MetaobjectHandleInput!, $metaobject: MetaobjectUpsertInput!) {
    written: metaobjectUpsert(handle: $handle, metaobject: $metaobject) {
      userErrors {
        code
        elementKey
        message
      }
    }
  }
`);

export const DELETE_ENTRY = graphql(`
  mutation DeleteEntry($id: ID!) {
    written: metaobjectDelete(id: $id) {
      userErrors {
        code
        elementKey
        message
      }
    }
  }
`);
