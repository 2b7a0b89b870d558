-- CreateTable
CREATE TABLE "FinishedGuide" (
    "shop" TEXT NOT NULL,

    CONSTRAINT "FinishedGuide_pkey" PRIMARY KEY ("shop")
);
