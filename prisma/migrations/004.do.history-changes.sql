ALTER TABLE "HistoryEntry" ADD COLUMN "changeId" TEXT, ADD COLUMN "reverses" TEXT;

-- An earlier entry is a change of its own. That of a job goes by the job's id.
UPDATE "HistoryEntry" SET "changeId" = CASE WHEN "kind" = 'job' THEN "subject" ELSE 'entry-' || "id" END;

ALTER TABLE "HistoryEntry" ALTER COLUMN "changeId" SET NOT NULL, ALTER COLUMN "changeId" SET DEFAULT gen_random_uuid();

CREATE INDEX "HistoryEntry_shop_changeId_idx" ON "HistoryEntry"("shop", "changeId");
