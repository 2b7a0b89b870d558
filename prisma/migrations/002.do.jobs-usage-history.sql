-- CreateTable
CREATE TABLE "Job" (
    "id" TEXT NOT NULL,
    "shop" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "title" TEXT NOT NULL,
    "actor" TEXT NOT NULL,
    "status" TEXT NOT NULL DEFAULT 'queued',
    "input" TEXT NOT NULL,
    "checkpoint" TEXT NOT NULL DEFAULT '{}',
    "step" TEXT NOT NULL DEFAULT 'Waiting to start',
    "done" INTEGER NOT NULL DEFAULT 0,
    "total" INTEGER,
    "error" TEXT,
    "attempts" INTEGER NOT NULL DEFAULT 0,
    "isExclusive" BOOLEAN NOT NULL,
    "isCancellable" BOOLEAN NOT NULL DEFAULT true,
    "isCancelRequested" BOOLEAN NOT NULL DEFAULT false,
    "createdAt" TIMESTAMP(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "finishedAt" TIMESTAMP(3),

    CONSTRAINT "Job_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "JobItem" (
    "id" SERIAL NOT NULL,
    "shop" TEXT NOT NULL,
    "jobId" TEXT NOT NULL,
    "ownerId" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "before" TEXT NOT NULL,
    "after" TEXT NOT NULL,
    "status" TEXT NOT NULL,
    "message" TEXT,

    CONSTRAINT "JobItem_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "IndexState" (
    "shop" TEXT NOT NULL,
    "signature" TEXT NOT NULL,
    "builtAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "IndexState_pkey" PRIMARY KEY ("shop")
);

-- CreateTable
CREATE TABLE "IndexedOwner" (
    "shop" TEXT NOT NULL,
    "ownerId" TEXT NOT NULL,
    "stored" TEXT NOT NULL,
    "tokens" TEXT NOT NULL,
    "readAt" DOUBLE PRECISION NOT NULL,

    CONSTRAINT "IndexedOwner_pkey" PRIMARY KEY ("shop","ownerId")
);

-- CreateTable
CREATE TABLE "Usage" (
    "shop" TEXT NOT NULL,
    "token" TEXT NOT NULL,
    "ownerId" TEXT NOT NULL,

    CONSTRAINT "Usage_pkey" PRIMARY KEY ("shop","token","ownerId")
);

-- CreateTable
CREATE TABLE "UsageCount" (
    "shop" TEXT NOT NULL,
    "token" TEXT NOT NULL,
    "scope" TEXT NOT NULL,
    "count" INTEGER NOT NULL,

    CONSTRAINT "UsageCount_pkey" PRIMARY KEY ("shop","token","scope")
);

-- CreateTable
CREATE TABLE "ChangedOwner" (
    "id" SERIAL NOT NULL,
    "shop" TEXT NOT NULL,
    "ownerId" TEXT NOT NULL,

    CONSTRAINT "ChangedOwner_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "KnownState" (
    "shop" TEXT NOT NULL,
    "fingerprint" TEXT NOT NULL,
    "metafields" TEXT NOT NULL,

    CONSTRAINT "KnownState_pkey" PRIMARY KEY ("shop")
);

-- CreateTable
CREATE TABLE "HistoryEntry" (
    "id" SERIAL NOT NULL,
    "shop" TEXT NOT NULL,
    "at" TIMESTAMP(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "actor" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "subject" TEXT NOT NULL,
    "summary" TEXT NOT NULL,
    "before" TEXT,
    "after" TEXT,

    CONSTRAINT "HistoryEntry_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE INDEX "Job_shop_status_idx" ON "Job"("shop", "status");

-- CreateIndex
CREATE INDEX "JobItem_jobId_status_id_idx" ON "JobItem"("jobId", "status", "id");

-- CreateIndex
CREATE INDEX "ChangedOwner_shop_id_idx" ON "ChangedOwner"("shop", "id");

-- CreateIndex
CREATE INDEX "HistoryEntry_shop_id_idx" ON "HistoryEntry"("shop", "id");

-- CreateIndex
CREATE INDEX "HistoryEntry_shop_subject_id_idx" ON "HistoryEntry"("shop", "subject", "id");

-- AddForeignKey
ALTER TABLE "JobItem" ADD CONSTRAINT "JobItem_jobId_fkey" FOREIGN KEY ("jobId") REFERENCES "Job"("id") ON DELETE CASCADE ON UPDATE CASCADE;

