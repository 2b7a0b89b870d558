import { starting } from "./actions";

// What a merchant does about images, in the form of `ACTIONS`.

export const IMAGE_ACTIONS = {
  /** Cloudinary, since a service that reads one store's folder is left out of a copy. */
  setService({ random, next }) {
    const account = random.below(4) > 0 ? `cloud${next()}` : undefined;
    return {
      run: (driver) => driver.setImageService(account ? { name: "cloudinary", account } : null),
      names: starting("image service"),
      shows: { "image service": account },
      repeats: true,
    };
  },

  setPoint({ random, files }) {
    const file = random.among(Object.keys(files));
    const point = random.below(4) > 0 ? { x: random.below(101), y: random.below(101) } : null;
    return {
      run: (driver) => driver.setFocalPoint(file, point),
      names: starting(`point ${files[file]}`),
      shows: { [`point ${files[file]}`]: point ? `${point.x} ${point.y}` : undefined },
      repeats: true,
    };
  },
};
