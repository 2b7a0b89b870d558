-- CreateTable
CREATE TABLE "RuleState" (
    "shop" TEXT NOT NULL,
    "signature" TEXT NOT NULL,
    "collections" TEXT NOT NULL,
    "isDue" BOOLEAN NOT NULL,

    CONSTRAINT "RuleState_pkey" PRIMARY KEY ("shop")
);

-- CreateTable
CREATE TABLE "RuleCheck" (
    "id" SERIAL NOT NULL,
    "shop" TEXT NOT NULL,
    "productId" TEXT NOT NULL,

    CONSTRAINT "RuleCheck_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE INDEX "RuleCheck_shop_id_idx" ON "RuleCheck"("shop", "id");
