import { testAgainstNode } from "../support/against-node.js";

testAgainstNode({ seed: 20_261_225, maps: 40, pairs: 80 });
