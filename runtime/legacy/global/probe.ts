import { TestProbe as SystemProbe } from "../probe.js";
import { globalSystem } from "./system.js";

/** An actor whose messages a test examines. An expectation that fails rejects. */
export class TestProbe extends SystemProbe {
  constructor() {
    super(globalSystem());
  }
}
