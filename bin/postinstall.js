// A newer Node is fetched now, since the first command may run offline or as a user who can't write here.
import { findNewerNode, isNewEnough } from "./find-node.js";

if (!isNewEnough(process.version)) await findNewerNode();
