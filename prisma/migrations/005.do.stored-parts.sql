-- CreateTable
CREATE TABLE "StoredPart" (
    "shop" TEXT NOT NULL,
    "document" TEXT NOT NULL,
    "hash" TEXT NOT NULL,
    "content" TEXT NOT NULL,

    CONSTRAINT "StoredPart_pkey" PRIMARY KEY ("shop","document","hash")
);
