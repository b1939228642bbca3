export { TestProbe } from "../../legacy/probe.js";
