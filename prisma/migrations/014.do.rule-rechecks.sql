CREATE TABLE "RuleRecheck" (
  "shop" TEXT NOT NULL,
  "subjectId" TEXT NOT NULL,
  "round" INTEGER NOT NULL,
  "dueAt" TIMESTAMP(3) NOT NULL,
  CONSTRAINT "RuleRecheck_pkey" PRIMARY KEY ("shop", "subjectId")
);
