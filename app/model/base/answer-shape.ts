import { z } from "zod";

export const answerShape = z.object({ id: z.string(), choices: z.record(z.string(), z.string()) }).optional();
