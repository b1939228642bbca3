import { testAgainstNode } from "../support/against-node.js";

testAgainstNode({ seed: 20_261_226, maps: 300, pairs: 500 });
