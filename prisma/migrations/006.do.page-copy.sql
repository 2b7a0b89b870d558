-- CreateTable
CREATE TABLE "PageCopy" (
    "shop" TEXT NOT NULL,
    "ownerId" TEXT NOT NULL DEFAULT '',
    "version" TEXT NOT NULL DEFAULT '',
    "parts" TEXT NOT NULL DEFAULT '{}',
    "names" TEXT NOT NULL DEFAULT '[]',
    "targets" TEXT NOT NULL DEFAULT '[]',
    "dueSince" TIMESTAMP(3),
    "checkedAt" TIMESTAMP(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "error" TEXT,

    CONSTRAINT "PageCopy_pkey" PRIMARY KEY ("shop")
);
