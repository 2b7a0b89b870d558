-- CreateTable
CREATE TABLE "RatedShop" (
    "shop" TEXT NOT NULL,

    CONSTRAINT "RatedShop_pkey" PRIMARY KEY ("shop")
);

-- CreateTable
CREATE TABLE "CountedReview" (
    "shop" TEXT NOT NULL,
    "handle" TEXT NOT NULL,
    "entryId" TEXT NOT NULL,
    "productId" TEXT NOT NULL,
    "stars" DOUBLE PRECISION NOT NULL,

    CONSTRAINT "CountedReview_pkey" PRIMARY KEY ("shop","handle")
);

-- CreateTable
CREATE TABLE "RatingDue" (
    "id" SERIAL NOT NULL,
    "shop" TEXT NOT NULL,
    "subject" TEXT NOT NULL,
    "isHeld" BOOLEAN NOT NULL DEFAULT false,

    CONSTRAINT "RatingDue_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE INDEX "CountedReview_shop_productId_idx" ON "CountedReview"("shop", "productId");

-- CreateIndex
CREATE INDEX "CountedReview_shop_entryId_idx" ON "CountedReview"("shop", "entryId");

-- CreateIndex
CREATE INDEX "RatingDue_shop_isHeld_id_idx" ON "RatingDue"("shop", "isHeld", "id");

