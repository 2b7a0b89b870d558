import { measurementType, type Units } from "../shared/measurement";

export const UNITS: Units = {
  centimeters: "cm",
  millimeters: "mm",
  meters: "m",
  inches: "in",
  feet: "ft",
  yards: "yd",
};

export const dimension = measurementType("Dimension", "dimension", UNITS);
