CREATE TABLE "SearchScope" (
  "shop" TEXT NOT NULL,
  "scope" TEXT NOT NULL,
  "signature" TEXT NOT NULL DEFAULT '',
  "builtAt" TIMESTAMP(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
  CONSTRAINT "SearchScope_pkey" PRIMARY KEY ("shop", "scope")
);

CREATE TABLE "SearchText" (
  "shop" TEXT NOT NULL,
  "ownerId" TEXT NOT NULL,
  "folded" TEXT[],
  "cased" TEXT[],
  "trigrams" INTEGER[],
  CONSTRAINT "SearchText_pkey" PRIMARY KEY ("shop", "ownerId")
);

-- New entries wait in a list that every search reads through, and that blocks the embedded database while it is merged.
CREATE INDEX "SearchText_trigrams_idx" ON "SearchText" USING GIN ("trigrams") WITH (gin_pending_list_limit = 512);

CREATE TABLE "SearchDue" (
  "id" SERIAL NOT NULL,
  "shop" TEXT NOT NULL,
  "ownerId" TEXT NOT NULL,
  CONSTRAINT "SearchDue_pkey" PRIMARY KEY ("shop", "ownerId")
);

CREATE TABLE "GridView" (
  "shop" TEXT NOT NULL,
  "source" TEXT NOT NULL,
  "name" TEXT NOT NULL,
  "query" TEXT NOT NULL,
  CONSTRAINT "GridView_pkey" PRIMARY KEY ("shop", "source", "name")
);

ALTER TABLE "JobItem" ADD COLUMN "edits" TEXT;
