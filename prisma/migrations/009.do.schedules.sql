-- CreateTable
CREATE TABLE "ScheduleDue" (
    "shop" TEXT NOT NULL,
    "dueAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "ScheduleDue_pkey" PRIMARY KEY ("shop")
);

-- CreateIndex
CREATE INDEX "ScheduleDue_dueAt_idx" ON "ScheduleDue"("dueAt");
