-- Earlier records keep their "before" and "after". The app works out their edits when a shop's history is first read.
ALTER TABLE "HistoryEntry"
  ADD COLUMN "format" INTEGER NOT NULL DEFAULT 1,
  ADD COLUMN "subjectId" TEXT,
  ADD COLUMN "edits" TEXT,
  ADD COLUMN "count" INTEGER NOT NULL DEFAULT 0;

CREATE INDEX "HistoryEntry_shop_subjectId_id_idx" ON "HistoryEntry"("shop", "subjectId", "id");
