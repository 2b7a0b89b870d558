CREATE TABLE "MoveNotes" (
  "shop" TEXT NOT NULL,
  "themeCheck" TEXT,
  "dismissed" TEXT NOT NULL DEFAULT '[]',
  CONSTRAINT "MoveNotes_pkey" PRIMARY KEY ("shop")
);
