import { measurementType, type Units } from "../shared/measurement";

export const UNITS: Units = {
  milliliters: "ml",
  centiliters: "cl",
  liters: "l",
  cubic_meters: "m³",
  us_fluid_ounces: "US fl oz",
  us_pints: "US pt",
  us_quarts: "US qt",
  us_gallons: "US gal",
  imperial_fluid_ounces: "imp fl oz",
  imperial_pints: "imp pt",
  imperial_quarts: "imp qt",
  imperial_gallons: "imp gal",
};

export const volume = measurementType("Volume", "volume", UNITS);
