import { measurementType, type Units } from "../shared/measurement";

export const UNITS: Units = { grams: "g", kilograms: "kg", ounces: "oz", pounds: "lb" };

export const weight = measurementType("Weight", "weight", UNITS);
