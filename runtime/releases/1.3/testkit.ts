export { TestProbe } from "../../legacy/global/probe.js";
